/* esp32c3, for applications and for the runtime. The assembler reads this too. */
#ifndef HIRTOS_BOARD_H
#define HIRTOS_BOARD_H

#define HIRTOS_BOARD_ESP32C3 1
#define HIRTOS_BOARD_NAME "esp32c3"
#define HIRTOS_BOARD_MAX_CORES 1
#define HIRTOS_BOARD_CLOCK_HZ 160000000
#define HIRTOS_BOARD_TICK_US 1000
#define HIRTOS_BOARD_MAIN_STACK_BYTES 0x8000

/* All the peripherals. */
#define HIRTOS_DEVICES_BASE 0x60000000
#define HIRTOS_DEVICES_BYTES 0x100000

/* UART0. A line's number is that of its source at the interrupt matrix. */
#define HIRTOS_UART_BASE 0x60000000
#define HIRTOS_IRQ_UART HIRTOS_IRQ_LINE(21)

#define HIRTOS_GPIO_BASE 0x60004000
#define HIRTOS_IRQ_GPIO HIRTOS_IRQ_LINE(16)

#endif
