/* Runs main as a thread, in a program that does not start the scheduler itself. */
#include "thread.h"

#include <stdlib.h>

extern int main(int argc, char **argv);

/* From the linker. */
extern const char __hirtos_starter_start[], __hirtos_starter_end[], __hirtos_main_stacks_bytes[];

/* Not through the usual stub, whose presence in the image means that the application starts the scheduler. */
static _Noreturn void start_scheduler(void)
{
#ifdef __arm__
    __asm__ volatile("mov r12, #1\n svc #0x48" ::: "r12", "memory");
#else
    __asm__ volatile("li a7, 1\n ecall" ::: "a7", "memory");
#endif
    __builtin_unreachable();
}

static void *run_main(void *argv)
{
    __hirtos_posix_swap_keys();
    exit(main(1, argv));
}

/* The thread has the id and the keys that the constructors saw, and seven eighths of the stack. Handlers keep the rest. */
int __hirtos_run_main(int argc, char **argv)
{
    if ((uintptr_t)__hirtos_starter_start != (uintptr_t)__hirtos_starter_end) {
        return main(argc, argv);
    } else if (__hirtos_cpu != 0) {
        return 0;
    }
    size_t bytes = (uintptr_t)__hirtos_main_stacks_bytes / 8 * 7;
    pthread_attr_t attr;
    pthread_t thread;
    pthread_attr_init(&attr);
    pthread_attr_setstack(&attr, __builtin_alloca(bytes), bytes);
    if (pthread_create(&thread, &attr, run_main, argv) != 0) {
        abort();
    }
    pthread_setname_np(thread, "main");
    __hirtos_posix_make_main(thread);
    __hirtos_posix_swap_keys();
    start_scheduler();
}
