/* The APB's commands by text message: *password*R<area><number>* and
 * *password*W<area><number>*value* */
#ifndef PLC_SMS_COMMANDS_H
#define PLC_SMS_COMMANDS_H

#include "target_runtime/engine/engine.h"
#include "target_runtime/panel/value_text.h"

#define PLC_SMS_PASSWORD_MAX 14U

enum plc_sms_result {
    PLC_SMS_NO_COMMAND,
    PLC_SMS_WRONG_PASSWORD,
    PLC_SMS_ANSWERED, /* with a value, OK or ERROR */
};

/* `password` may be empty. Letter case never counts. */
enum plc_sms_result plc_sms_execute(struct plc_engine *engine, const char *password,
                                    const char *message, struct plc_value_text *reply);

#endif
