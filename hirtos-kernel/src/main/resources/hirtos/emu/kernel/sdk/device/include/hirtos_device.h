/* The device header of every board: the part of CMSIS-Core that belongs to no one processor. */
#ifndef HIRTOS_DEVICE_H
#define HIRTOS_DEVICE_H

#include <cmsis_compiler.h>
#include <hirtos_board.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Access to a register. C++ would want a constant member initialized. */
#ifdef __cplusplus
#define __I volatile
#else
#define __I volatile const
#endif
#define __O volatile
#define __IO volatile
#define __IM volatile const
#define __OM volatile
#define __IOM volatile

/* The board's own rate, in hertz, which does not follow --clock. The two calls have nothing to do. */
extern uint32_t SystemCoreClock;
void SystemCoreClockUpdate(void);
void SystemInit(void);

#ifdef __cplusplus
}
#endif

#endif
