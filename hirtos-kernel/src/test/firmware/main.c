#include "cases.h"

#include <string.h>

#define THREADS 6

static const struct test_case *chosen;

PER_CORE(unsigned, spawned);
PER_CORE(volatile bool, finished);

static void run_body(void *body)
{
    ((void (*)(void))body)();
}

hirtos_thread_t spawn(const char *name, void (*body)(void), unsigned priority)
{
    HIRTOS_STACK(stacks[HIRTOS_MAX_CPUS][THREADS], STACK_BYTES);
    return hirtos_thread_create(name, run_body, (void *)body, priority, MY(stacks)[MY(spawned)++], STACK_BYTES);
}

unsigned now_ms(void)
{
    return (unsigned)(hirtos_time_us() / MS);
}

/* Were constructors run on more than one core, the second would find no line to read. */
__attribute__((constructor)) static void choose(void)
{
    const struct test_case *const lists[] = {service_cases, library_cases, interrupt_cases, fault_cases};
    char name[32] = "";
    scanf("%31s", name);
    getchar();
    chosen = NULL;
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        for (const struct test_case *c = lists[i]; c->name != NULL; c++) {
            if (strcmp(c->name, name) == 0) {
                chosen = c;
                return;
            }
        }
    }
    printf("no case '%s'\n", name);
    exit(99);
}

static void run_case(void)
{
    chosen->thread();
    MY(finished) = true;
    for (unsigned cpu = 0; cpu < hirtos_cpu_count(); cpu++) {
        if (!finished[cpu]) {
            return;
        }
    }
    exit(0);
}

int main(void)
{
    if (chosen->main != NULL) {
        return chosen->main();
    }
    hirtos_initialize();
    spawn("test", run_case, 10);
    hirtos_start_scheduler();
}
