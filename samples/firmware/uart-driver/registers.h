/* The little that the driver needs of each board's first UART. */
#ifndef REGISTERS_H
#define REGISTERS_H

#include <hirtos.h>

#define UART_BYTES 128

#if defined HIRTOS_BOARD_RV32_VIRT /* 16550 */
#define REGISTER(offset) (*(volatile uint8_t *)(HIRTOS_UART_BASE + (offset)))
#define uart_start() (REGISTER(1) = 0x01)
#define uart_acknowledge() ((void)0)
#define uart_has_byte() ((REGISTER(5) & 0x01) != 0)
#define uart_has_room() ((REGISTER(5) & 0x20) != 0)

#elif defined HIRTOS_BOARD_ESP32C3 /* Interrupts while the receive FIFO holds a byte. */
#define REGISTER(offset) (*(volatile uint32_t *)(HIRTOS_UART_BASE + (offset)))
#define uart_start() (REGISTER(0x24) = 0x01, REGISTER(0x10) = 0x01, REGISTER(0x0C) = 0x01)
#define uart_acknowledge() (REGISTER(0x10) = 0x01)
#define uart_has_byte() (uart_acknowledge(), (REGISTER(0x1C) & 0x3FF) != 0)
#define uart_has_room() ((REGISTER(0x1C) >> 16 & 0x3FF) < 128)

#elif defined HIRTOS_BOARD_FVP_R52 /* PL011 */
#define REGISTER(offset) (*(volatile uint32_t *)(HIRTOS_UART_BASE + (offset)))
#define uart_start() (REGISTER(0x30) = 0x301, REGISTER(0x38) = 0x50)
#define uart_acknowledge() (REGISTER(0x44) = 0x50)
#define uart_has_byte() ((REGISTER(0x18) & 0x10) == 0)
#define uart_has_room() ((REGISTER(0x18) & 0x20) == 0)

#elif defined HIRTOS_BOARD_MPS3_AN536 /* CMSDK */
#define REGISTER(offset) (*(volatile uint32_t *)(HIRTOS_UART_BASE + (offset)))
#define uart_start() (REGISTER(0x10) = 434, REGISTER(0x08) = 0x0B)
#define uart_acknowledge() (REGISTER(0x0C) = 0x02)
#define uart_has_byte() ((REGISTER(0x04) & 0x02) != 0)
#define uart_has_room() ((REGISTER(0x04) & 0x01) == 0)

#else
#error "this sample does not know the board's UART"
#endif

#define UART_DATA REGISTER(0)

#endif
