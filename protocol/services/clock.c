#include "protocol/services/clock.h"

#include <string.h>
#include <time.h>

bool read_clock(struct client *client, struct device_clock *clock, struct error *error)
{
    struct request request;
    struct reply reply;
    request_init(&request, client, PLC_SERVICE_READ_CLOCK, 5 + sizeof clock->rule);
    if (!client_call(client, &request, &reply, error))
        return false;
    const uint8_t flags = plc_read8(&reply.body);
    clock->is_set = flags & PLC_CLOCK_IS_SET;
    clock->is_in_summer = flags & PLC_CLOCK_IN_SUMMER;
    clock->wall = plc_read32(&reply.body);
    const struct plc_reader rule = plc_read_span(&reply.body, sizeof clock->rule);
    if (!reply_was_whole(&reply, error))
        return false;
    memcpy(&clock->rule, rule.at, sizeof clock->rule);
    return true;
}

bool send_time(struct client *client, uint32_t wall, struct error *error)
{
    struct request request;
    struct reply reply;
    request_init(&request, client, PLC_SERVICE_SET_CLOCK, 0);
    plc_write32(&request.body, wall);
    return client_call(client, &request, &reply, error);
}

bool send_summer_rule(struct client *client, const struct plc_summer_rule *rule,
                      struct error *error)
{
    struct request request;
    struct reply reply;
    request_init(&request, client, PLC_SERVICE_SET_SUMMER_RULE, 0);
    plc_write_bytes(&request.body, rule, sizeof *rule);
    return client_call(client, &request, &reply, error);
}

bool local_time_now(uint32_t *wall, struct error *error)
{
    const int64_t year_2000 = 946684800;
    struct timespec now;
    struct tm local = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    localtime_r(&now.tv_sec, &local);
    const int64_t seconds =
        now.tv_sec + (now.tv_nsec >= 500000000 ? 1 : 0) + local.tm_gmtoff - year_2000;
    *wall = (uint32_t)seconds;
    return (seconds >= 0 && seconds < PLC_CLOCK_END) ||
           FAIL_INPUT(
               error,
               "this computer's clock is not between 2000 and 2099; set it, or give the time");
}
