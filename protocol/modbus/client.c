#include "protocol/modbus/client.h"

#include <sys/random.h>

#include "protocol/links/clock.h"

void client_init(struct client *client, struct link *link, const struct observer *observer,
                 struct client_rules rules)
{
    *client = (struct client){.link = link, .rules = rules};
    link->observer = observer;
    /* From a fixed start, a run's first request could pass for a retry of the last run's. */
    if (getrandom(&client->sequence, sizeof client->sequence, GRND_NONBLOCK) < 0)
        client->sequence = (uint16_t)clock_now_us();
}

bool client_is_cancelled(const struct client *client)
{
    const struct observer *observer = client->link->observer;
    return observer->is_cancelled && observer->is_cancelled(observer->context);
}
