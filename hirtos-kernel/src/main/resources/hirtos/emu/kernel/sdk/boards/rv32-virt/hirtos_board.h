/* rv32-virt, for applications and for the runtime. The assembler reads this too. */
#ifndef HIRTOS_BOARD_H
#define HIRTOS_BOARD_H

#define HIRTOS_BOARD_RV32_VIRT 1
#define HIRTOS_BOARD_NAME "rv32-virt"
#define HIRTOS_BOARD_MAX_CORES 4
#define HIRTOS_BOARD_CLOCK_HZ 160000000
#define HIRTOS_BOARD_TICK_US 1000
#define HIRTOS_BOARD_MAIN_STACK_BYTES 0x100000

/* The first UART, a 16550. A line's number is that of its input at the CLIC. */
#define HIRTOS_UART_BASE 0x10000000
#define HIRTOS_IRQ_UART HIRTOS_IRQ_LINE(16)

#endif
