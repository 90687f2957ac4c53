/* A list of alarms, in the order in which they are due. */
#include "library.h"

void hirtos_alarm_start(hirtos_alarms_t *alarms, hirtos_alarm_t *alarm, uint64_t due, uint64_t period)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_alarm_stop(alarms, alarm);
    hirtos_alarm_t **link = &alarms->first;
    while (*link != NULL && (*link)->due <= due) {
        link = &(*link)->next;
    }
    *alarm = (hirtos_alarm_t){.next = *link, .due = due, .period = period, .running = true};
    *link = alarm;
}

void hirtos_alarm_stop(hirtos_alarms_t *alarms, hirtos_alarm_t *alarm)
{
    HIRTOS_CRITICAL_SECTION();
    for (hirtos_alarm_t **link = &alarms->first; alarm->running; link = &(*link)->next) {
        if (*link == alarm) {
            *link = alarm->next;
            alarm->running = false;
        }
    }
}

hirtos_alarm_t *hirtos_alarms_take_due(hirtos_alarms_t *alarms)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_alarm_t *alarm = alarms->first;
    if (alarm == NULL || alarm->due > hirtos_ticks()) {
        return NULL;
    }
    if (alarm->period != 0) {
        hirtos_alarm_start(alarms, alarm, alarm->due + alarm->period, alarm->period);
    } else {
        hirtos_alarm_stop(alarms, alarm);
    }
    return alarm;
}

hirtos_timeout_t hirtos_alarms_timeout(const hirtos_alarms_t *alarms)
{
    HIRTOS_CRITICAL_SECTION();
    if (alarms->first == NULL) {
        return hirtos_timeout(HIRTOS_FOREVER);
    }
    uint64_t now = hirtos_ticks();
    return hirtos_timeout(alarms->first->due > now ? alarms->first->due - now : 0);
}
