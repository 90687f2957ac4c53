/*
 * An interrupt-driven UART driver. The handler moves received bytes to a buffer and signals; the reader waits for it
 * with no mutex. The writer is an unprivileged thread, which reaches the UART's registers through a window.
 */
#include "registers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define UART_PRIORITY 4
#define BUFFER_BYTES 16u

static struct {
    char bytes[BUFFER_BYTES];
    unsigned added, taken;
    hirtos_condvar_t not_empty;
} received;

HIRTOS_STACK(stack, 2048);

static void on_uart(hirtos_irq_t irq, void *unused)
{
    (void)unused;
    if (received.added - received.taken == BUFFER_BYTES) {
        /* The byte waits in the UART, and its interrupt stays pending, until the reader has made room. */
        hirtos_irq_disable(irq);
        return;
    }
    if (uart_has_byte()) {
        uart_acknowledge();
        received.bytes[received.added++ % BUFFER_BYTES] = (char)UART_DATA;
        hirtos_condvar_signal(received.not_empty);
    }
}

static char read_byte(void)
{
    hirtos_privileged_enter();
    hirtos_atomic_level_t level = hirtos_atomic_raise(HIRTOS_ATOMIC_MASK(UART_PRIORITY));
    while (received.added == received.taken) {
        hirtos_condvar_wait_atomic(received.not_empty, HIRTOS_FOREVER);
    }
    char byte = received.bytes[received.taken++ % BUFFER_BYTES];
    hirtos_irq_enable(HIRTOS_IRQ_UART);
    hirtos_atomic_restore(level);
    hirtos_privileged_exit();
    return byte;
}

static void write_text(const char *text)
{
    hirtos_window_t previous = hirtos_mmio_window_begin(HIRTOS_UART_BASE, UART_BYTES, HIRTOS_READ_WRITE);
    for (; *text != '\0'; text++) {
        while (!uart_has_room()) {
        }
        UART_DATA = (unsigned char)*text;
    }
    hirtos_mmio_window_end(previous);
}

static void shout(void *unused)
{
    (void)unused;
    write_text("Type lines, and then quit\n");
    for (;;) {
        char line[82];
        size_t length = 0;
        for (char c; length < sizeof line - 2 && (c = read_byte()) != '\n' && c != '\r';) {
            line[length++] = (char)toupper((unsigned char)c);
        }
        strcpy(&line[length], "\n");
        if (strcmp(line, "QUIT\n") == 0) {
            exit(EXIT_SUCCESS);
        }
        write_text(line);
    }
}

int main(void)
{
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    received.not_empty = hirtos_condvar_create();
    uart_start();
    hirtos_irq_register(HIRTOS_IRQ_UART, UART_PRIORITY, on_uart, NULL);
    hirtos_irq_enable(HIRTOS_IRQ_UART);
    hirtos_thread_create("shout", shout, NULL, 10, stack, sizeof stack);
    hirtos_start_scheduler();
}
