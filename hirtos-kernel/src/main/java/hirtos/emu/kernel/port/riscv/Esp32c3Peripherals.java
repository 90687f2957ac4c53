package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.kernel.port.Peripherals;
import hirtos.emu.riscv.esp32c3.device.Gpio;
import hirtos.emu.riscv.esp32c3.device.SystemTimer;
import hirtos.emu.riscv.esp32c3.device.Uart;

/** The drivers for {@code esp32c3}: SYSTIMER's first counter and comparator, UART0, and the LED's pin. */
final class Esp32c3Peripherals implements Peripherals {
    static final int COMPARATOR = 0;

    private static final int UART0 = 0x6000_0000;
    private static final int FIFO_COUNT = 0x3FF;
    private static final int TRANSMIT_COUNT_SHIFT = 16;

    /** Of the crystal, for the chip's highest rate: 5 Mbaud. At the ROM's 115,200, a line of text takes six ticks. */
    private static final int BAUD_DIVISOR = 8;

    private final Bus bus;
    private final SystemTimer timer;
    private final Gpio gpio;

    Esp32c3Peripherals(Machine machine) {
        this.bus = machine.bus();
        this.timer = machine.part(SystemTimer.class).orElseThrow();
        this.gpio = machine.part(Gpio.class).orElseThrow();
        bus.write(UART0 + Uart.CLKDIV, 4, BAUD_DIVISOR);
    }

    @Override
    public long hertz() {
        return SystemTimer.HERTZ;
    }

    @Override
    public long counter() {
        return timer.count(0);
    }

    @Override
    public void setAlarm(long count) {
        timer.acknowledge(COMPARATOR);
        timer.startOnce(COMPARATOR, count);
    }

    @Override
    public void cancelAlarm() {
        timer.stop(COMPARATOR);
    }

    @Override
    public boolean put(byte value) {
        boolean room = ((bus.read(UART0 + Uart.STATUS, 4) >> TRANSMIT_COUNT_SHIFT) & FIFO_COUNT) < Uart.FIFO_BYTES;
        if (room) {
            bus.write(UART0 + Uart.FIFO, 4, Byte.toUnsignedInt(value));
        }
        return room;
    }

    @Override
    public int get() {
        return (bus.read(UART0 + Uart.STATUS, 4) & FIFO_COUNT) != 0 ? bus.read(UART0 + Uart.FIFO, 4) : -1;
    }

    @Override
    public boolean setLed(boolean on) {
        gpio.output(Gpio.LED, on);
        return true;
    }
}
