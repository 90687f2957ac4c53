package hirtos.emu.kernel.port.arm;

import hirtos.emu.arm.board.FvpBoard;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.kernel.port.Peripherals;
import org.jspecify.annotations.Nullable;

/** What the Arm boards share. The timer is the virtual one, which is also the one that a hypervisor leaves to EL1. */
abstract sealed class ArmPeripherals implements Peripherals {
    private static final int TIMER_ENABLE = 1;

    final Bus bus;

    final int uart;
    final int leds;

    private final R52 core;
    private final long hertz;

    private ArmPeripherals(Bus bus, R52 core, int uart, int leds) {
        this.uart = uart;
        this.bus = bus;
        this.core = core;
        this.leds = leds;
        this.hertz = core.system().read(SysReg.CNTFRQ);
    }

    /** Gives null for a board that the machine is not. */
    static @Nullable ArmPeripherals forBoard(String board, Bus bus, R52 core) {
        if (board.equals(FvpBoard.NAME) && bus.mappingAt(Fvp.UART) != null) {
            return new Fvp(bus, core);
        }
        return board.equals(Mps3Board.NAME) && bus.mappingAt(Mps3.UART) != null ? new Mps3(bus, core) : null;
    }

    @Override
    public final long hertz() {
        return hertz;
    }

    @Override
    public final long counter() {
        return core.system().read(SysReg.CNTVCT);
    }

    @Override
    public final void setAlarm(long count) {
        core.system().write(SysReg.CNTV_CVAL, count);
        if ((core.system().read(SysReg.CNTV_CTL) & TIMER_ENABLE) == 0) {
            core.system().write(SysReg.CNTV_CTL, TIMER_ENABLE);
        }
    }

    @Override
    public final void cancelAlarm() {
        core.system().write(SysReg.CNTV_CTL, 0);
    }

    /** Core n has LED n. */
    @Override
    public final boolean setLed(boolean on) {
        int bit = 1 << core.id();
        bus.write(leds, 4, (bus.read(leds, 4) & ~bit) | (on ? bit : 0));
        return true;
    }

    /** All cores share the first PL011. */
    private static final class Fvp extends ArmPeripherals {
        private static final int SYS_LED = 0x9C01_0008;
        private static final int UART = 0x9C09_0000;
        private static final int FLAGS = UART + 0x18;
        private static final int RECEIVE_EMPTY = 1 << 4;
        private static final int TRANSMIT_FULL = 1 << 5;

        Fvp(Bus bus, R52 core) {
            super(bus, core, UART, SYS_LED);
        }

        @Override
        public boolean put(byte value) {
            boolean room = (bus.read(FLAGS, 4) & TRANSMIT_FULL) == 0;
            if (room) {
                bus.write(UART, 4, value & 0xFF);
            }
            return room;
        }

        @Override
        public int get() {
            return (bus.read(FLAGS, 4) & RECEIVE_EMPTY) == 0 ? bus.read(UART, 4) & 0xFF : -1;
        }
    }

    /** Each core has its own CMSDK UART, at the same address. */
    private static final class Mps3 extends ArmPeripherals {
        private static final int FPGA_LEDS = 0xE020_2000;
        private static final int UART = 0xE7C0_0000;
        private static final int STATE = UART + 0x04;
        private static final int CONTROL = UART + 0x08;

        /** In STATE, that buffer is full. In CTRL, that direction is on. */
        private static final int TRANSMIT = 1;

        private static final int RECEIVE = 2;

        Mps3(Bus bus, R52 core) {
            super(bus, core, UART, FPGA_LEDS);
        }

        @Override
        public boolean put(byte value) {
            boolean room = !isFull(TRANSMIT);
            if (room) {
                bus.write(UART, 4, value & 0xFF);
            }
            return room;
        }

        @Override
        public int get() {
            return isFull(RECEIVE) ? bus.read(UART, 4) & 0xFF : -1;
        }

        /** A direction is turned on at its first use, so that the receiver takes no input meant for semihosting. */
        private boolean isFull(int direction) {
            int control = bus.read(CONTROL, 4);
            if ((control & direction) == 0) {
                bus.write(CONTROL, 4, control | direction);
            }
            return (bus.read(STATE, 4) & direction) != 0;
        }
    }
}
