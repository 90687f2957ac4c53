/*
 * A sensor reader sends samples through a queue to a processor, which keeps statistics under a mutex and tells a logger
 * through a semaphore. A slow worker of low priority holds the same mutex while it calibrates. When the processor needs
 * it, the worker inherits the processor's priority, and the logger cannot hold the two up.
 */
#include <hirtos_sync.h>
#include <stdio.h>
#include <stdlib.h>

#define FOREVER HIRTOS_TICKS(HIRTOS_FOREVER)

enum { WORKER = 2, LOGGER = 8, PROCESSOR = 15, SENSOR = 20 };
enum { SAMPLES = 8, PERIOD_TICKS = 2, CALIBRATION_TICKS = 5 };

static hirtos_queue_t samples;
static hirtos_semaphore_t results;
static hirtos_mutex_t statistics;

static int sums[SAMPLES];
unsigned worker_peak;

static unsigned my_priority(void)
{
    return hirtos_thread_priority(hirtos_thread_current());
}

static void sensor(void *unused)
{
    (void)unused;
    hirtos_sender_t out = hirtos_queue_sender(&samples);
    for (int sample = 1; sample <= SAMPLES; sample++) {
        hirtos_sleep(HIRTOS_TICKS(PERIOD_TICKS));
        hirtos_send(FOREVER, out, &sample);
    }
}

static void processor(void *unused)
{
    (void)unused;
    hirtos_receiver_t in = hirtos_queue_receiver(&samples);
    for (int count = 0, sum = 0, sample; hirtos_receive(FOREVER, in, &sample) == HIRTOS_OK; count++) {
        hirtos_mutex_acquire(statistics);
        sums[count] = sum += sample;
        hirtos_mutex_release(statistics);
        hirtos_semaphore_give(&results);
    }
}

static void logger(void *unused)
{
    (void)unused;
    for (int i = 0; i < SAMPLES; i++) {
        hirtos_semaphore_take(FOREVER, &results);
        printf("%2u ms  logger: the sum of %d samples is %d\n", (unsigned)(hirtos_time_us() / 1000), i + 1, sums[i]);
    }
    exit(0);
}

static void worker(void *unused)
{
    (void)unused;
    hirtos_sleep(HIRTOS_TICKS(3));
    hirtos_mutex_acquire(statistics);
    printf("worker: calibrating at priority %u\n", worker_peak = my_priority());
    for (uint64_t end = hirtos_ticks() + CALIBRATION_TICKS; hirtos_ticks() < end;) {
        if (my_priority() > worker_peak) {
            printf("worker: boosted to priority %u\n", worker_peak = my_priority());
        }
    }
    hirtos_mutex_release(statistics);
    printf("worker: back at priority %u\n", my_priority());
}

int main(void)
{
    HIRTOS_STACK(stacks[4], 2048);
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    hirtos_queue_init(&samples, "samples", sizeof(int), 4, NULL);
    hirtos_semaphore_init(&results, "results", 0, SAMPLES);
    statistics = hirtos_mutex_create(HIRTOS_INHERIT);
    hirtos_thread_create("sensor", sensor, NULL, SENSOR, stacks[0], sizeof stacks[0]);
    hirtos_thread_create("processor", processor, NULL, PROCESSOR, stacks[1], sizeof stacks[1]);
    hirtos_thread_create("logger", logger, NULL, LOGGER, stacks[2], sizeof stacks[2]);
    hirtos_thread_create("worker", worker, NULL, WORKER, stacks[3], sizeof stacks[3]);
    hirtos_start_scheduler();
}
