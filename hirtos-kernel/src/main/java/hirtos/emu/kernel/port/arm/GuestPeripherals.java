package hirtos.emu.kernel.port.arm;

import hirtos.emu.arm.cpu.R52;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.Port;
import hirtos.emu.kernel.port.Peripherals;

/** The board as a partition has it. One that is not given the UART still has a console, which reads only if the partition is given the input. */
record GuestPeripherals(ArmPeripherals board, Machine machine, R52 core, boolean readsInput) implements Peripherals {
    @Override
    public long hertz() {
        return board.hertz();
    }

    @Override
    public long counter() {
        return board.counter();
    }

    @Override
    public void setAlarm(long count) {
        board.setAlarm(count);
    }

    @Override
    public void cancelAlarm() {
        board.cancelAlarm();
    }

    @Override
    public boolean put(byte value) {
        if (has(board.uart)) {
            return board.put(value);
        }
        machine.output(value & 0xFF);
        return true;
    }

    @Override
    public int get() {
        if (has(board.uart)) {
            return board.get();
        } else if (readsInput) {
            return machine.input().take();
        }
        machine.warnings().once("a partition reads standard input, which it was not given; set input = true for it");
        return Port.CONSOLE_ENDED;
    }

    @Override
    public boolean setLed(boolean on) {
        if (has(board.leds)) {
            return board.setLed(on);
        }
        machine.warnings().once("hirtos_debug_set_led does nothing in a partition that is not given the LEDs' device");
        return true;
    }

    private boolean has(int register) {
        return machine.permits(core, Range.of(register, Integer.BYTES), Access.WRITE);
    }
}
