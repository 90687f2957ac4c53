/* A sensor thread takes a reading every 10 ms, and hands it to a less urgent logger thread. */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

enum { READINGS = 5, PERIOD_US = 10000 };
enum { LOGGER_PRIORITY = 10, SENSOR_PRIORITY = 20 };

static hirtos_mutex_t lock;
static hirtos_condvar_t more;
static unsigned readings[READINGS];
static unsigned taken;

unsigned logged;

static void sensor(void *unused)
{
    (void)unused;
    for (unsigned n = 1; n <= READINGS; n++) {
        hirtos_thread_delay_until(n * PERIOD_US);
        hirtos_mutex_acquire(lock);
        readings[taken++] = n * n;
        hirtos_condvar_signal(more);
        hirtos_mutex_release(lock);
    }
}

static void logger(void *unused)
{
    (void)unused;
    while (logged < READINGS) {
        hirtos_mutex_acquire(lock);
        while (logged == taken) {
            hirtos_condvar_wait(more, lock);
        }
        unsigned reading = readings[logged++];
        hirtos_mutex_release(lock);
        printf("reading %u is %u\n", logged, reading);
    }
    exit(EXIT_SUCCESS);
}

/* It runs on every core. */
int main(void)
{
    HIRTOS_STACK(sensor_stack, 2048);
    HIRTOS_STACK(logger_stack, 2048);

    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    printf("ready on %s\n", HIRTOS_BOARD_NAME);
    hirtos_initialize();
    lock = hirtos_mutex_create(HIRTOS_INHERIT);
    more = hirtos_condvar_create();
    hirtos_thread_create("sensor", sensor, NULL, SENSOR_PRIORITY, sensor_stack, sizeof sensor_stack);
    hirtos_thread_create("logger", logger, NULL, LOGGER_PRIORITY, logger_stack, sizeof logger_stack);
    hirtos_start_scheduler();
}
