package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.memory.Bus;
import hirtos.emu.kernel.port.Peripherals;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.virt.Clint;
import hirtos.emu.riscv.virt.VirtBoard;

/** The drivers for {@code rv32-virt}: the hart's comparator in the CLINT, and the 16550. */
final class VirtPeripherals implements Peripherals {
    private static final int UART_DATA = VirtBoard.UART;
    private static final int UART_LINE_STATUS = VirtBoard.UART + 5;
    private static final int DATA_READY = 0x01;
    private static final int TRANSMITTER_EMPTY = 0x20;

    private static final int MTIME = VirtBoard.CLINT + Clint.MTIME;

    private final Bus bus;

    private final int mtimecmp;

    VirtPeripherals(Bus bus, Hart hart) {
        this.bus = bus;

        this.mtimecmp = VirtBoard.CLINT + Clint.MTIMECMP + Long.BYTES * hart.id();
    }

    @Override
    public long hertz() {
        return Clint.HERTZ;
    }

    /** Time stands still while the kernel runs, so the two halves belong together. */
    @Override
    public long counter() {
        return (long) bus.read(MTIME + 4, 4) << 32 | Integer.toUnsignedLong(bus.read(MTIME, 4));
    }

    @Override
    public void setAlarm(long count) {
        int high = (int) (count >>> 32);
        if (bus.read(mtimecmp + 4, 4) != high) {
            bus.write(mtimecmp + 4, 4, high);
        }
        bus.write(mtimecmp, 4, (int) count);
    }

    @Override
    public void cancelAlarm() {
        setAlarm(-1);
    }

    @Override
    public boolean put(byte value) {
        boolean room = (bus.read(UART_LINE_STATUS, 1) & TRANSMITTER_EMPTY) != 0;
        if (room) {
            bus.write(UART_DATA, 1, value);
        }
        return room;
    }

    @Override
    public boolean setLed(boolean on) {
        return false;
    }

    @Override
    public int get() {
        return (bus.read(UART_LINE_STATUS, 1) & DATA_READY) != 0 ? bus.read(UART_DATA, 1) : -1;
    }
}
