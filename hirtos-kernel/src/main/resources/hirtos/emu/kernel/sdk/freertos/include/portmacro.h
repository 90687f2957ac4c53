/* The types and macros that a FreeRTOS port supplies. They are the same on every board. */
#ifndef PORTMACRO_H
#define PORTMACRO_H

/* Not <hirtos.h>: an application may have its own bool, or any other name that FreeRTOS leaves free. */
#include <hirtos_unsupported.h>

#ifdef __cplusplus
extern "C" {
#endif

#define portCHAR char
#define portSHORT short
#define portLONG long
#define portFLOAT float
#define portDOUBLE double
#define portBASE_TYPE long
#define portUBASE_TYPE unsigned long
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
#define portNUM_CONFIGURABLE_REGIONS 3
#define portTICK_TYPE_IS_ATOMIC (configTICK_TYPE_WIDTH_IN_BITS != TICK_TYPE_WIDTH_64_BITS)
#define portARCH_NAME "HiRTOS"

/* Configurations for FreeRTOS's POSIX port size their stacks by this. <pthread.h> has the same. */
#ifndef PTHREAD_STACK_MIN
#define PTHREAD_STACK_MIN 1024
#endif

/* In a new task's priority: it runs privileged, whatever the board and configHIRTOS_OPEN_DEVICES. */
#define portPRIVILEGE_BIT 0x80000000UL

void vPortYield(void);
void vPortEnterCritical(void);
void vPortExitCritical(void);
void vPortDisableInterrupts(void);
void vPortEnableInterrupts(void);
UBaseType_t ulPortSetInterruptMask(void);
BaseType_t xPortIsInsideInterrupt(void);

#define portENTER_CRITICAL() vPortEnterCritical()
#define portEXIT_CRITICAL() vPortExitCritical()
#define portDISABLE_INTERRUPTS() vPortDisableInterrupts()
#define portENABLE_INTERRUPTS() vPortEnableInterrupts()
#define portSET_INTERRUPT_MASK_FROM_ISR() ulPortSetInterruptMask()
#define portCLEAR_INTERRUPT_MASK_FROM_ISR(saved) ((void)(saved), vPortExitCritical())
#define portENTER_CRITICAL_FROM_ISR portSET_INTERRUPT_MASK_FROM_ISR
#define portEXIT_CRITICAL_FROM_ISR portCLEAR_INTERRUPT_MASK_FROM_ISR
#define portTICK_TYPE_ENTER_CRITICAL vPortEnterCritical
#define portTICK_TYPE_EXIT_CRITICAL vPortExitCritical
#define portTICK_TYPE_SET_INTERRUPT_MASK_FROM_ISR portSET_INTERRUPT_MASK_FROM_ISR
#define portTICK_TYPE_CLEAR_INTERRUPT_MASK_FROM_ISR portCLEAR_INTERRUPT_MASK_FROM_ISR

#define portASSERT_IF_IN_ISR() configASSERT(!xPortIsInsideInterrupt())

/* A handler of any priority may make the FromISR calls. */
#define portASSERT_IF_INTERRUPT_PRIORITY_INVALID() ((void)0)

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
#define portSOFTWARE_BARRIER() portMEMORY_BARRIER()
#define portINLINE __inline
#define portFORCE_INLINE __inline __attribute__((__always_inline__))
#define portDONT_DISCARD __attribute__((__used__))
#ifndef portTIMER_CALLBACK_ATTRIBUTE
#define portTIMER_CALLBACK_ATTRIBUTE
#endif

#define PRIVILEGED_FUNCTION
#define PRIVILEGED_DATA
#define FREERTOS_SYSTEM_CALL

#ifdef __cplusplus
}
#endif

#endif
