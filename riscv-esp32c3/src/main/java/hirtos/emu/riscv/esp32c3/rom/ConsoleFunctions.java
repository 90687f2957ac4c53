package hirtos.emu.riscv.esp32c3.rom;

import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.esp32c3.device.Uart;

/** Printing, and UART0. */
final class ConsoleFunctions {
    private static final int UART0 = 0x6000_0000;
    private static final int UART_STRIDE = 0x1_0000;
    private static final int POLL_CYCLES = 200;

    private final Machine machine;

    ConsoleFunctions(Machine machine) {
        this.machine = machine;
    }

    void declare(Library rom) {
        rom.procedure("ets_printf", 60, c -> {
            String text = new Format(c).text();
            for (int i = 0; i < text.length(); i++) {
                char character = text.charAt(i);
                if (character == '\n') {
                    send(c, '\r');
                }
                if (character != '\r') {
                    send(c, character);
                }
            }
            c.hart.setX(Call.A0, text.length());
        });
        rom.procedure("uart_tx_one_char uart_tx_one_char2", 8, c -> {
            if (!waits(c, queued(c, 0) >= Uart.FIFO_BYTES - 1)) {
                c.setWord(UART0 + Uart.FIFO, c.arg(0));
                c.hart.setX(Call.A0, 0);
            }
        });
        rom.procedure("uart_tx_flush uart_tx_wait_idle", 8, c -> waits(c, queued(c, c.arg(0) & 1) > 0));
        rom.function("uart_rx_one_char", 8, c -> {
            if (received(c) == 0) {
                return 1;
            }
            c.put(c.arg(0), c.word(UART0 + Uart.FIFO));
            return 0;
        });
        rom.procedure("uart_rx_one_char_block", 8, c -> {
            if (!waits(c, received(c) == 0)) {
                c.hart.setX(Call.A0, c.word(UART0 + Uart.FIFO));
            }
        });
        rom.procedure(
                "uart_div_modify",
                12,
                c -> c.setWord(
                        UART0 + ((c.arg(0) & 1) * UART_STRIDE) + Uart.CLKDIV,
                        (c.arg(1) >>> 4) | ((c.arg(1) & 0xF) << 20)));
        // The ROM's console is UART0 from the start.
        rom.procedure("ets_install_uart_printf uartAttach", 4, c -> {});
        rom.function("ets_get_printf_channel", 2, c -> 0);
        rom.procedure("ets_install_putc1 ets_install_putc2", 4, c -> {
            if (c.arg(0) != 0) {
                machine.warnings().once("ets_install_putc is not modelled: the ROM goes on printing to uart0");
            }
        });
    }

    /** Has the function run again if it must wait, so that interrupts are taken meanwhile. */
    private static boolean waits(Call call, boolean must) {
        if (must) {
            call.hart.charge(POLL_CYCLES);
            call.next = call.hart.pc;
        }
        return must;
    }

    private static int queued(Call call, int uart) {
        return (call.word(UART0 + (uart * UART_STRIDE) + Uart.STATUS) >> 16) & 0x3FF;
    }

    private static int received(Call call) {
        return call.word(UART0 + Uart.STATUS) & 0x3FF;
    }

    /** Ever longer pauses, so that the slowest baud rate takes the host no longer than the fastest. */
    private static void send(Call call, int character) {
        for (long pause = POLL_CYCLES;
                queued(call, 0) >= Uart.FIFO_BYTES - 1 && call.hart.time() < Time.HORIZON;
                pause += pause / 2) {
            call.hart.charge(pause);
        }
        call.setWord(UART0 + Uart.FIFO, character);
    }
}
