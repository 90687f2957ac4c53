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
extern const struct test_case service_cases[], library_cases[], interrupt_cases[], fault_cases[];

/* Starts a thread on the smallest stack that there can be. */
hirtos_thread_t spawn(const char *name, void (*body)(void), unsigned priority);

unsigned now_ms(void);

/* Registers and enables a handler. */
void on_software(hirtos_irq_t irq, unsigned priority, void (*handler)(hirtos_irq_t, void *));

/* On the caller's own core. */
void trigger(hirtos_irq_t irq);

void use_objects(void);
int random_calls(void);

#ifdef HIRTOS_BOARD_RV32_VIRT
#define UART_DATA (*(volatile uint8_t *)HIRTOS_UART_BASE)
#else
#define UART_DATA (*(volatile uint32_t *)HIRTOS_UART_BASE)
#endif

#ifdef __arm__
#define PRIVILEGED_INSTRUCTION() __asm__ volatile("mrc p15, 0, r0, c1, c0, 0" : : : "r0")
#define RETURN_TO_NOWHERE() __asm__ volatile("movw lr, #0x4140; movt lr, #0x4141; bx lr")
#define UNKNOWN_CALL() __asm__ volatile("movw r12, #999; svc #0x48" : : : "r12")
#else
#define PRIVILEGED_INSTRUCTION() __asm__ volatile("csrr a0, mstatus" : : : "a0")
#define RETURN_TO_NOWHERE() __asm__ volatile("li ra, 0x41414140; ret")
#define UNKNOWN_CALL() __asm__ volatile("li a7, 999; ecall" : : : "a7")
#endif

/* Declares a variable that each core has its own copy of, and selects the caller's. */
#define PER_CORE(type, name) static type name[HIRTOS_MAX_CPUS]
#define MY(name) name[hirtos_cpu_id()]

#ifdef __cplusplus
}
#endif

#endif
