/* FreeRTOS's atomic operations, each in a critical section. Those that compute give the value from before. */
#ifndef ATOMIC_H
#define ATOMIC_H

#include "FreeRTOS.h"

#define ATOMIC_COMPARE_AND_SWAP_SUCCESS 1u
#define ATOMIC_COMPARE_AND_SWAP_FAILURE 0u

#define ATOMIC_ENTER_CRITICAL() vPortEnterCritical()
#define ATOMIC_EXIT_CRITICAL() vPortExitCritical()

#define HIRTOS_FREERTOS_ATOMIC(name, type, result)                                                                     \
    static portINLINE type name(type volatile *target, type operand)                                                   \
    {                                                                                                                  \
        type before;                                                                                                   \
        vPortEnterCritical();                                                                                          \
        before = *target;                                                                                              \
        *target = (result);                                                                                            \
        vPortExitCritical();                                                                                           \
        return before;                                                                                                 \
    }

#define HIRTOS_FREERTOS_COMPARE_AND_SWAP(name, type)                                                                   \
    static portINLINE uint32_t name(type volatile *target, type desired, type expected)                                \
    {                                                                                                                  \
        type before;                                                                                                   \
        vPortEnterCritical();                                                                                          \
        before = *target;                                                                                              \
        *target = before == expected ? desired : before;                                                               \
        vPortExitCritical();                                                                                           \
        return before == expected ? ATOMIC_COMPARE_AND_SWAP_SUCCESS : ATOMIC_COMPARE_AND_SWAP_FAILURE;                 \
    }

HIRTOS_FREERTOS_ATOMIC(Atomic_Add_u32, uint32_t, before + operand)
HIRTOS_FREERTOS_ATOMIC(Atomic_Subtract_u32, uint32_t, before - operand)
HIRTOS_FREERTOS_ATOMIC(Atomic_OR_u32, uint32_t, before | operand)
HIRTOS_FREERTOS_ATOMIC(Atomic_AND_u32, uint32_t, before & operand)
HIRTOS_FREERTOS_ATOMIC(Atomic_NAND_u32, uint32_t, ~(before & operand))
HIRTOS_FREERTOS_ATOMIC(Atomic_XOR_u32, uint32_t, before ^ operand)
HIRTOS_FREERTOS_ATOMIC(Atomic_SwapPointers_p32, void *, operand)
HIRTOS_FREERTOS_COMPARE_AND_SWAP(Atomic_CompareAndSwap_u32, uint32_t)
HIRTOS_FREERTOS_COMPARE_AND_SWAP(Atomic_CompareAndSwapPointers_p32, void *)

#define Atomic_Increment_u32(target) Atomic_Add_u32(target, 1)
#define Atomic_Decrement_u32(target) Atomic_Subtract_u32(target, 1)

#endif
