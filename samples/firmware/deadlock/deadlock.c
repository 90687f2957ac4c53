/* Two threads take two mutexes in opposite orders. The kernel reports the cycle as it forms, with status 125. */
#include <hirtos.h>

static hirtos_mutex_t bus, journal;

HIRTOS_STACK(stacks[2], 1024);

static void sensor(void *unused)
{
    (void)unused;
    hirtos_mutex_acquire(bus);
    hirtos_debug_print("The sensor has the bus, and will want the journal", true);
    hirtos_thread_delay(1000);
    hirtos_mutex_acquire(journal);
    hirtos_mutex_release(journal);
    hirtos_mutex_release(bus);
}

static void logger(void *unused)
{
    (void)unused;
    hirtos_mutex_acquire(journal);
    hirtos_debug_print("The logger has the journal, and wants the bus", true);
    hirtos_mutex_acquire(bus);
    hirtos_mutex_release(bus);
    hirtos_mutex_release(journal);
}

int main(void)
{
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    bus = hirtos_mutex_create(HIRTOS_INHERIT);
    journal = hirtos_mutex_create(HIRTOS_INHERIT);
    hirtos_thread_create("sensor", sensor, NULL, 11, stacks[0], sizeof stacks[0]);
    hirtos_thread_create("logger", logger, NULL, 10, stacks[1], sizeof stacks[1]);
    hirtos_start_scheduler();
}
