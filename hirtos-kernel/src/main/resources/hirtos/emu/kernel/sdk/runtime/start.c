/* The first and the last C code of main, of every thread and of every handler. */
#include "runtime.h"

#include <errno.h>
#include <picolibc.h>
#include <picotls.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* How long core 0, back from main, waits for the main of the other cores. Theirs may never return. */
#define OTHER_CORES_GRACE_US 100000

/* The shell's convention for a program that a signal ended. */
#define SIGNALLED_STATUS 128

extern uint32_t __bss_start[], __bss_end[];
extern void __libc_init_array(void);
extern int main(int argc, char **argv);

_Thread_local unsigned __hirtos_cpu;
_Thread_local unsigned __hirtos_thread_number;
LIBRARY_DATA bool __hirtos_concurrent;
LIBRARY_DATA bool __hirtos_one_core;

/* Read before .bss has been cleared. */
LIBRARY_DATA static volatile bool runtime_ready;

static volatile bool main_returned[HIRTOS_MAX_CPUS];

/* Thread-local variables, errno among them, live at the top of their thread's stack, and share its protection. */
static inline __attribute__((always_inline)) size_t tls_room(void)
{
    return _tls_size() + _tls_align();
}

static void set_up_tls(char *room)
{
    void *block = room + (-(uintptr_t)room & (_tls_align() - 1));
    _init_tls(block);
    _set_tls(block);
}

/* Not inlined, so that the compiler cannot work out the variable's address before set_up_tls has run. */
static __attribute__((noinline)) void note_cpu(void)
{
    __hirtos_cpu = hirtos_cpu_id();
}

static __attribute__((noinline)) void note_thread(hirtos_thread_t thread)
{
    __hirtos_thread_number = thread + 1;
}

static void set_up_runtime(void)
{
    /* Volatile, or this becomes a call of memset, which goes byte by byte. */
    for (volatile uint32_t *word = __bss_start; word < __bss_end; word++) {
        *word = 0;
    }
    __hirtos_concurrent = hirtos_cpu_count() > 1;
    __libc_init_array();
    runtime_ready = true;
}

static void wait_for_other_cores(void)
{
    uint64_t deadline = hirtos_timestamp_us() + OTHER_CORES_GRACE_US;
    for (unsigned cpu = 1; cpu < hirtos_cpu_count(); cpu++) {
        while (!main_returned[cpu] && hirtos_timestamp_us() < deadline) {
        }
    }
}

REPLACEABLE int __hirtos_run_main(int argc, char **argv)
{
    return main(argc, argv);
}

_Noreturn void __hirtos_start_main(unsigned cpu)
{
    static char name[] = "firmware";
    static char *argv[] = {name, NULL};

    set_up_tls(__builtin_alloca(tls_room()));
    note_cpu();
    if (cpu == 0) {
        set_up_runtime();
    }
    while (!runtime_ready) {
    }

    int status = cpu != 0 && __hirtos_one_core ? 0 : __hirtos_run_main(1, argv);

    if (cpu == 0) {
        wait_for_other_cores();
    } else if (status == 0) {
        main_returned[cpu] = true;
        __hirtos_idle();
    }
    exit(status);
}

_Noreturn void __hirtos_start_thread(void (*entry)(void *), void *arg, hirtos_thread_t thread)
{
    set_up_tls(__builtin_alloca(tls_room()));
    note_cpu();
    note_thread(thread);
    entry(arg);
    __hirtos_thread_return();
}

/* Handlers share the thread-local variables of main, so one that interrupts another must leave errno as it was. */
_Noreturn void __hirtos_start_handler(void (*handler)(hirtos_irq_t, void *), hirtos_irq_t irq, void *arg)
{
    int saved = errno;
    handler(irq, arg);
    errno = saved;
    __hirtos_handler_return();
}

_Noreturn void __hirtos_start_fault_handler(void (*handler)(hirtos_thread_t, hirtos_fault_t), hirtos_thread_t thread,
                                            hirtos_fault_t fault)
{
    __hirtos_abandon_output();
    handler(thread, fault);
    __hirtos_handler_return();
}

/* The tick thread is the first thread to run on its core. */
_Noreturn void __hirtos_tick_thread(void *unused)
{
    (void)unused;
    __hirtos_concurrent = true;
    for (;;) {
        struct callback callback;
        if (__hirtos_next_callback(&callback)) {
            callback.function(callback.timer, callback.arg);
        }
    }
}

_Noreturn void __real_exit(int status);

/* The first core to exit runs the handlers and destructors, and gives the status. Another would cut them short. */
_Noreturn void __wrap_exit(int status)
{
    LIBRARY_DATA static volatile unsigned exiting;
    unsigned self = __hirtos_cpu + 1;
    __hirtos_compare_exchange(&exiting, 0, self);
    while (exiting != self) {
        __hirtos_pause();
    }
    __real_exit(status);
}

REPLACEABLE void _exit(int status)
{
    __hirtos_close_console();
    __hirtos_exit(status);
}

/* Linked only if the application uses signals: their table is thread-local, and takes room on every stack. */
#pragma weak raise

REPLACEABLE void abort(void)
{
    if (raise != NULL) {
        raise(SIGABRT);
    }
    fputs("Aborted\n", stderr);
    _exit(SIGNALLED_STATUS + SIGABRT);
}
