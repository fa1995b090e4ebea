#include "protocol/links/clock.h"

#include <errno.h>
#include <time.h>

#include "model/values/duration.h"

uint64_t clock_now_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * US_PER_SECOND + (uint64_t)now.tv_nsec / 1000;
}

struct timespec clock_timespec(uint64_t moment_us)
{
    return (struct timespec){(time_t)(moment_us / US_PER_SECOND),
                             (long)(moment_us % US_PER_SECOND * 1000)};
}

void clock_sleep_until(uint64_t moment_us)
{
    const struct timespec moment = clock_timespec(moment_us);
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &moment, NULL) == EINTR) {
    }
}
