/* The types and macros that a FreeRTOS port supplies. They are the same on every board. */
#ifndef PORTMACRO_H
#define PORTMACRO_H

#include <hirtos_skin.h>

#ifdef __cplusplus
extern "C" {
#endif

#define portCHAR char
#define portSHORT short
#define portLONG long
#define portFLOAT float
#define portDOUBLE double
#define portBASE_TYPE long
#define portSTACK_TYPE uint32_t
#define portPOINTER_SIZE_TYPE uint32_t

typedef portSTACK_TYPE StackType_t;
typedef long BaseType_t;
typedef unsigned long UBaseType_t;

#if configTICK_TYPE_WIDTH_IN_BITS == TICK_TYPE_WIDTH_16_BITS
typedef uint16_t TickType_t;
#define portMAX_DELAY ((TickType_t)UINT16_MAX)
#elif configTICK_TYPE_WIDTH_IN_BITS == TICK_TYPE_WIDTH_64_BITS
typedef uint64_t TickType_t;
#define portMAX_DELAY ((TickType_t)UINT64_MAX)
#else
typedef uint32_t TickType_t;
#define portMAX_DELAY ((TickType_t)UINT32_MAX)
#endif

#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define portSTACK_GROWTH (-1)
#define portBYTE_ALIGNMENT 8
#define portBYTE_ALIGNMENT_MASK (portBYTE_ALIGNMENT - 1)
#define portUSING_MPU_WRAPPERS 0

/* In a new task's priority: it runs privileged, and so reaches the devices. */
#define portPRIVILEGE_BIT 0x80000000UL

void vPortYield(void);
void vPortDisableInterrupts(void);
void vPortEnableInterrupts(void);
BaseType_t xPortIsInsideInterrupt(void);

#define vPortEnterCritical() hirtos_critical_enter()
#define vPortExitCritical() hirtos_critical_exit()

#define portENTER_CRITICAL() hirtos_critical_enter()
#define portEXIT_CRITICAL() hirtos_critical_exit()

#define portDISABLE_INTERRUPTS() vPortDisableInterrupts()
#define portENABLE_INTERRUPTS() vPortEnableInterrupts()
#define portSET_INTERRUPT_MASK_FROM_ISR() ulPortSetInterruptMask()
#define portCLEAR_INTERRUPT_MASK_FROM_ISR(saved) ((void)(saved), hirtos_critical_exit())

static inline UBaseType_t ulPortSetInterruptMask(void)
{
    hirtos_critical_enter();
    return 0;
}

#define portYIELD() vPortYield()
#define portYIELD_WITHIN_API() vPortYield()

/* A task that a handler wakes runs when the handler returns, whether it asks for that or not. */
#define portYIELD_FROM_ISR(woken) ((void)(woken))
#define portEND_SWITCHING_ISR(woken) portYIELD_FROM_ISR(woken)

#define portTASK_FUNCTION_PROTO(function, parameters) void function(void *parameters)
#define portTASK_FUNCTION(function, parameters) void function(void *parameters)

/* Every task has its own floating-point registers already. */
#define portTASK_USES_FLOATING_POINT() ((void)0)
#define vPortTaskUsesFPU() ((void)0)
#define portALLOCATE_SECURE_CONTEXT(bytes) ((void)0)

#define portGET_CORE_ID() 0
#define portNOP() __asm__ volatile("nop")
#define portMEMORY_BARRIER() __asm__ volatile("" ::: "memory")
#define portINLINE __inline
#define portFORCE_INLINE inline __attribute__((__always_inline__))
#define portDONT_DISCARD __attribute__((__used__))

#define PRIVILEGED_FUNCTION
#define PRIVILEGED_DATA

#ifdef __cplusplus
}
#endif

#endif
