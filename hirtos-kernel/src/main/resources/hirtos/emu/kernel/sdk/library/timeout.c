/* Time-outs, and the waits that charge them. */
#include "library.h"

hirtos_timeout_t hirtos_timeout_us(uint64_t us)
{
    return hirtos_timeout(us == HIRTOS_FOREVER || us == 0 ? us : (us - 1) / hirtos_tick_us() + 1);
}

void __hirtos_charge(hirtos_timeout_t *timeout, uint64_t since)
{
    uint64_t ticks = hirtos_ticks() - since;
    timeout->elapsed += ticks;
    if (timeout->remaining != HIRTOS_FOREVER) {
        timeout->remaining -= ticks < timeout->remaining ? ticks : timeout->remaining;
    }
}

hirtos_result_t hirtos_park(hirtos_timeout_t *timeout, hirtos_condvar_t condvar, uint32_t key, uint32_t datum)
{
    if (timeout == NULL || timeout->remaining == 0) {
        return HIRTOS_TIMED_OUT;
    }
    uint64_t since = hirtos_ticks();
    hirtos_result_t result = hirtos_condvar_park(condvar, key, datum, timeout->remaining);
    __hirtos_charge(timeout, since);
    return result;
}

static hirtos_status_t sleep_with(hirtos_timeout_t *timeout, uint32_t key)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_status_t status = HIRTOS_STATUS_OF(hirtos_park(timeout, HIRTOS_NO_HANDLE, key, 0));
    return status == HIRTOS_TIMED_OUT ? HIRTOS_OK : status;
}

hirtos_status_t hirtos_sleep(hirtos_timeout_t *timeout)
{
    return sleep_with(timeout, 0);
}

hirtos_status_t hirtos_sleep_or_wake_early(hirtos_timeout_t *timeout)
{
    return sleep_with(timeout, HIRTOS_WAKE_EARLY);
}
