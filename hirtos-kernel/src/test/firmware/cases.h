/* One image holds every end-to-end case. The first line of standard input names the case, which runs on every core. */
#ifndef CASES_H
#define CASES_H

#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MS 1000u
#define STACK_BYTES 1024

struct test_case {
    const char *name;
    /* Runs as the thread "test", at priority 10. The run ends with 0 when this has returned on every core. */
    void (*thread)(void);
    /* Or runs in place of main, with no scheduler. */
    int (*main)(void);
};

/* Each list ends with an empty entry. */
extern const struct test_case service_cases[], library_cases[], fault_cases[];

/* Starts a thread on the smallest stack that there can be. */
hirtos_thread_t spawn(const char *name, void (*body)(void), unsigned priority);

unsigned now_ms(void);

void use_objects(void);

/* Declares a variable that each core has its own copy of, and selects the caller's. */
#define PER_CORE(type, name) static type name[HIRTOS_MAX_CPUS]
#define MY(name) name[hirtos_cpu_id()]

#ifdef __cplusplus
}
#endif

#endif
