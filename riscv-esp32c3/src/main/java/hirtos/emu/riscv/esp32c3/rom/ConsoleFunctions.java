package hirtos.emu.riscv.esp32c3.rom;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.esp32c3.device.Uart;

/** Printing, and UART0. */
final class ConsoleFunctions implements Stateful {
    private static final int UART0 = 0x6000_0000;
    private static final int UART_STRIDE = 0x1_0000;
    private static final int POLL_CYCLES = 200;

    /** The ROM's own function for UART0, at an address of ours. */
    static final int WRITE_CHARACTER = 0x4005_FF0C;

    /** How much of the text is on the stack at a time, while it goes through the firmware's functions. */
    private static final int PIECE = 128;

    /** The functions that {@code ets_printf} prints through, or 0. */
    private int putc1;

    private int putc2;

    void start() {
        putc1 = WRITE_CHARACTER;
        putc2 = 0;
    }

    void declare(Library rom, Routines routines) {
        declareHooked(routines);
        rom.procedure("ets_printf", 60, c -> {
            if (putc1 != WRITE_CHARACTER || putc2 != 0) {
                c.next = routines.entryOf("ets_printf.hooked");
            } else {
                String text = new Format(c, c::arg).text();
                text.chars().forEach(character -> write(c, character));
                c.hart.setX(Call.A0, text.length());
            }
        });
        rom.procedure("ets_write_char_uart", 4, c -> write(c, c.arg(0) & 0xFF));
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
        rom.procedure("uartAttach", 4, c -> {});
        rom.function("ets_get_printf_channel", 2, c -> 0);
        rom.procedure("ets_install_uart_printf", 4, c -> putc1 = WRITE_CHARACTER);
        rom.procedure("ets_install_putc1", 4, c -> putc1 = c.arg(0));
        rom.procedure("ets_install_putc2", 4, c -> putc2 = c.arg(0));
    }

    /** The arguments stay in the frame, so the counts follow the piece of text in the scratch space. */
    private void declareHooked(Routines routines) {
        int done = PIECE;
        int length = PIECE + 4;
        routines.declare(
                "ets_printf.hooked",
                PIECE + 16,
                f -> f.call.setWord(f.scratch + done, 0),
                f -> {
                    int start = f.call.word(f.scratch + done);
                    if (start % PIECE == 0) {
                        String text = new Format(f.call, f::get).text();
                        for (int i = Math.max(0, start); i < text.length() && i - start < PIECE; i++) {
                            f.call.put(f.scratch + (i % PIECE), text.charAt(i));
                        }
                        f.call.setWord(f.scratch + length, text.length());
                    }
                    if (start >= f.call.word(f.scratch + length)) {
                        f.leave(start);
                    }
                },
                f -> hand(f, putc1, f.call.word(f.scratch + done)),
                f -> hand(f, putc2, f.call.word(f.scratch + done)),
                f -> {
                    f.call.setWord(f.scratch + done, f.call.word(f.scratch + done) + 1);
                    f.skip(-3);
                });
    }

    private static void hand(Frame f, int hook, int index) {
        if (hook != 0) {
            f.call(hook, f.call.at(f.scratch + (index % PIECE)));
        }
    }

    private static void write(Call call, int character) {
        if (character == '\n') {
            send(call, '\r');
        }
        if (character != '\r') {
            send(call, character);
        }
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

    @Override
    public void exchange(State state) {
        putc1 = state.of(putc1);
        putc2 = state.of(putc2);
    }
}
