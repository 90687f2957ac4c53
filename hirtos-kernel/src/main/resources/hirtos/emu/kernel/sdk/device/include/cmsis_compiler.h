/* CMSIS-Core's names for the compiler's attributes, and those of its intrinsics that every processor can have. */
#ifndef __CMSIS_COMPILER_H
#define __CMSIS_COMPILER_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef __NO_RETURN
#define __NO_RETURN __attribute__((__noreturn__))
#endif
#define __ASM __asm__
#define __INLINE __inline
#define __STATIC_INLINE static __inline
#define __STATIC_FORCEINLINE __attribute__((__always_inline__)) static __inline
#define __USED __attribute__((__used__))
#define __WEAK __attribute__((__weak__))
#define __PACKED __attribute__((__packed__, __aligned__(1)))
#define __PACKED_STRUCT struct __PACKED
#define __PACKED_UNION union __PACKED
#define __ALIGNED(bytes) __attribute__((__aligned__(bytes)))
#define __RESTRICT __restrict

#define __COMPILER_BARRIER() __asm__ volatile("" ::: "memory")
#define __NOP() __asm__ volatile("nop")
#define __WFI() __asm__ volatile("wfi" ::: "memory")

#ifdef __arm__
#define __WFE() __asm__ volatile("wfe" ::: "memory")
#define __SEV() __asm__ volatile("sev")
#define __DMB() __asm__ volatile("dmb" ::: "memory")
#define __DSB() __asm__ volatile("dsb" ::: "memory")
#define __ISB() __asm__ volatile("isb" ::: "memory")
#define __BKPT(number) __asm__ volatile("bkpt " #number)
#else
/* A wait for an event may end for no reason, and here it always does. */
#define __WFE() __COMPILER_BARRIER()
#define __SEV() __COMPILER_BARRIER()
#define __DMB() __asm__ volatile("fence" ::: "memory")
#define __DSB() __DMB()
#define __ISB() __asm__ volatile("fence.i" ::: "memory")
#define __BKPT(number) __asm__ volatile("ebreak")
#endif

#define __REV(word) __builtin_bswap32(word)

__STATIC_INLINE uint8_t __CLZ(uint32_t word)
{
    return word == 0 ? 32 : (uint8_t)__builtin_clz(word);
}

/* The mask belongs to the calling thread or handler, and does not nest. No interrupt reaches main, which has none. */
uint32_t __get_PRIMASK(void);
void __set_PRIMASK(uint32_t masked);
#define __disable_irq() __set_PRIMASK(1)
#define __enable_irq() __set_PRIMASK(0)

#ifdef __cplusplus
}
#endif

#endif
