/* mps3-an536, for applications and for the runtime. The assembler reads this too. */
#ifndef HIRTOS_BOARD_H
#define HIRTOS_BOARD_H

#define HIRTOS_BOARD_MPS3_AN536 1
#define HIRTOS_BOARD_NAME "mps3-an536"
#define HIRTOS_BOARD_MAX_CORES 2
#define HIRTOS_BOARD_CLOCK_HZ 50000000
#define HIRTOS_BOARD_TICK_US 1000
#define HIRTOS_BOARD_MAIN_STACK_BYTES 0x100000

/* The core's own CMSDK UART, and its combined interrupt. */
#define HIRTOS_UART_BASE 0xE7C00000
#define HIRTOS_IRQ_UART HIRTOS_IRQ_LINE(18)

#endif
