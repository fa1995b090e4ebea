#include "target_runtime/sms/commands.h"

#include <string.h>

#include "target_runtime/engine/terminals.h"
#include "target_runtime/panel/terminals.h"

enum {
    NUMBER_DIGITS = 4,
    VALUE_DIGITS = 10,
    REPLY_DIGITS = 9
};

static const struct {
    char letter;
    char name[PLC_AREA_NAME_SIZE];
} areas[] = {{'D', "DW"}, {'Q', "Q"},  {'I', "I"}, {'M', "M"},
             {'A', "AM"}, {'B', "AI"}, {'C', "AQ"}};

static uint8_t upper(uint8_t character)
{
    return character >= 'a' && character <= 'z' ? (uint8_t)(character - 'a' + 'A') : character;
}

/* Takes what stands before the next star, and the star. It has failed if there is none. */
static struct plc_reader take_section(struct plc_reader *rest)
{
    size_t size = 0;
    while (size < rest->left && rest->at[size] != '*')
        size++;
    struct plc_reader section = plc_read_span(rest, size);
    plc_read8(rest);
    section.failed = rest->failed;
    return section;
}

static bool spells(struct plc_reader section, const char *text)
{
    bool is_same = section.left == strlen(text);
    for (; *text; text++)
        is_same &= upper(plc_read8(&section)) == upper((uint8_t)*text);
    return is_same;
}

static const struct plc_area *area_for(const struct plc_image *image, uint8_t letter)
{
    for (size_t kind = 0; kind < PLC_COUNT(areas); kind++) {
        for (uint32_t i = 0; areas[kind].letter == (char)letter && i < image->area_count; i++) {
            if (memcmp(image->areas[i].name, areas[kind].name, PLC_AREA_NAME_SIZE) == 0)
                return &image->areas[i];
        }
    }
    return NULL;
}

/* By its name, so that I10 is the first input of module 1 here as it is in the program. */
static bool find_terminal(const struct plc_image *image, const struct plc_area *area,
                          struct plc_reader number, struct plc_ref *terminal)
{
    const struct plc_naming naming = plc_naming_of(image, area);
    if (number.left == 0 || number.left > NUMBER_DIGITS)
        return false;
    while (number.left > 1 && number.at[0] == '0')
        plc_read8(&number);
    for (unsigned index = 0; index < area->count; index++) {
        const struct plc_terminal_number name = plc_terminal_number(&naming, index);
        *terminal = plc_terminal_of(area, index);
        if (spells(number, name.text + (name.text[0] == '0' && name.text[1] ? 1 : 0)))
            return true;
    }
    return false;
}

static bool read_value(struct plc_reader digits, int64_t *value)
{
    const bool is_negative = digits.left > 0 && digits.at[0] == '-';
    if (is_negative)
        plc_read8(&digits);
    if (digits.failed || digits.left == 0 || digits.left > VALUE_DIGITS)
        return false;
    for (*value = 0; digits.left > 0;) {
        const int digit = plc_read8(&digits) - '0';
        if (digit < 0 || digit > 9)
            return false;
        *value = 10 * *value + (is_negative ? -digit : digit);
    }
    return true;
}

static bool is_all_blank(struct plc_reader rest)
{
    while (rest.left > 0 && rest.at[0] == ' ')
        plc_read8(&rest);
    return rest.left == 0;
}

static bool carry_out(struct plc_engine *engine, struct plc_reader rest,
                      struct plc_value_text *reply)
{
    struct plc_reader order = take_section(&rest);
    const uint8_t verb = upper(plc_read8(&order));
    const struct plc_area *area = area_for(&engine->image, upper(plc_read8(&order)));
    struct plc_ref terminal;
    int64_t value = 0;
    if (order.failed || !area || !find_terminal(&engine->image, area, order, &terminal))
        return false;
    if (verb == 'R' && is_all_blank(rest)) {
        value = plc_load(engine->memory + terminal.address, terminal.type);
        *reply = (struct plc_value_text){""};
        plc_value_text_add_part(reply, value < 0 ? "-" : "", (uint32_t)(value < 0 ? -value : value),
                                REPLY_DIGITS);
        return true;
    }
    *reply = (struct plc_value_text){"OK"};
    return verb == 'W' && !plc_role_is_input(area->role) &&
           read_value(take_section(&rest), &value) && is_all_blank(rest) &&
           plc_write_terminal(engine, terminal, value) == PLC_OK;
}

enum plc_sms_result plc_sms_execute(struct plc_engine *engine, const char *password,
                                    const char *message, struct plc_value_text *reply)
{
    struct plc_reader rest = plc_reader_of((const uint8_t *)message, strlen(message));
    if (plc_read8(&rest) != '*')
        return PLC_SMS_NO_COMMAND;
    /* An empty password may be left out, with or without its star. */
    if ((password[0] || message[1] == '*') && !spells(take_section(&rest), password))
        return PLC_SMS_WRONG_PASSWORD;
    if (!carry_out(engine, rest, reply))
        *reply = (struct plc_value_text){"ERROR"};
    return PLC_SMS_ANSWERED;
}
