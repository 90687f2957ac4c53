/* What the parts of the SDK's runtime share. Applications use <hirtos.h>. */
#ifndef HIRTOS_RUNTIME_H
#define HIRTOS_RUNTIME_H

#include <hirtos.h>

/* Marks a default that an application may replace with its own definition. */
#define REPLACEABLE __attribute__((weak))

/* Begins the definition of what GCC calls for a built-in, whose name it lets no C function have. */
#define BUILT_IN(result, symbol, parameters)                                                                           \
    REPLACEABLE result hirtos##symbol parameters __asm__(#symbol);                                                     \
    result hirtos##symbol parameters

/* Marks the runtime's variables. They are loaded with the image, and open to threads even when global data is not. */
#define LIBRARY_DATA __attribute__((section(".hirtos.library")))

/* ---- Kernel calls that only the runtime makes ---- */

struct callback {
    void (*function)(hirtos_timer_t, void *);
    hirtos_timer_t timer;
    void *arg;
};

enum { CONSOLE_EMPTY = -1, CONSOLE_ENDED = -2 };

_Noreturn void __hirtos_exit(int status);
_Noreturn void __hirtos_thread_return(void);
_Noreturn void __hirtos_handler_return(void);

/* Takes the next callback that is due. With none, waits until one may be, and returns false. */
bool __hirtos_next_callback(struct callback *callback);

/* Between these two, which nest, the caller keeps its core. Ticks are still counted and time-outs still expire. */
void __hirtos_hold_preemption(void);
void __hirtos_allow_preemption(void);

/* The same, but interrupt handlers wait too. */
void __hirtos_hold_interrupts(void);
void __hirtos_allow_interrupts(void);

/* Atomic across cores, also on a processor without atomic instructions. True: the word held the expected value. */
bool __hirtos_compare_exchange(volatile unsigned *word, unsigned expected, unsigned desired);

/* The body of a polling loop: sleeps until the next tick if the caller may block. */
void __hirtos_pause(void);

/* False: the UART has no room yet. */
bool __hirtos_console_put(unsigned char byte);

/* A byte from the UART, CONSOLE_EMPTY or CONSOLE_ENDED. */
int __hirtos_console_get(void);

/* ---- From each processor's entry.S ---- */

/* Waits for interrupts for ever. Privileged. */
_Noreturn void __hirtos_idle(void);

/* ---- From start.c ---- */

/* The caller's core, without the cost of a kernel call. */
extern _Thread_local unsigned __hirtos_cpu;

/* One more than the caller's handle, and 0 in main and in handlers. */
extern _Thread_local unsigned __hirtos_thread_number;

/* False while main on a single core is all that runs, and the C library needs no locks. */
extern bool __hirtos_concurrent;

/* Set by a constructor: main runs on core 0 alone, and the other cores sleep. */
extern bool __hirtos_one_core;

/* Calls main. A skin may replace it. */
int __hirtos_run_main(int argc, char **argv);

/* ---- From time.c ---- */

/* Since 1970. A skin may replace it. */
int64_t __hirtos_date_us(void);

/* ---- From console.c ---- */

/* Lets the other cores finish the output calls that they are in, and stops them at their next. */
void __hirtos_close_console(void);

/* Forgets any output call of this core's, whose thread has been ended. */
void __hirtos_abandon_output(void);

#endif
