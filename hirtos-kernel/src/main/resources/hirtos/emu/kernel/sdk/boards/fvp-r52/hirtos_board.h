/* fvp-r52, for applications and for the runtime. The assembler reads this too. */
#ifndef HIRTOS_BOARD_H
#define HIRTOS_BOARD_H

#define HIRTOS_BOARD_FVP_R52 1
#define HIRTOS_BOARD_NAME "fvp-r52"
#define HIRTOS_BOARD_MAX_CORES 4
#define HIRTOS_BOARD_CLOCK_HZ 500000000
#define HIRTOS_BOARD_TICK_US 500
#define HIRTOS_BOARD_MAIN_STACK_BYTES 0x100000

/* The first UART, a PL011. */
#define HIRTOS_UART_BASE 0x9C090000
#define HIRTOS_IRQ_UART HIRTOS_IRQ_LINE(37)

#endif
