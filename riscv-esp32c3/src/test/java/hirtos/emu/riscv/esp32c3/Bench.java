package hirtos.emu.riscv.esp32c3;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.machine.RecordingHost;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.Asm;
import hirtos.emu.riscv.Hart;
import java.util.Arrays;

/** An ESP32-C3 for tests, which run a program on it or work its registers while it sleeps. */
final class Bench extends RecordingHost {
    static final int IRAM = 0x4038_0000;
    static final int DATA = 0x3FCA_0000;
    static final int FLASH = 0x4200_0000;
    static final int UART = 0x6000_0000;
    static final int GPIO = 0x6000_4000;
    static final int RTC = 0x6000_8000;
    static final int TIMG0 = 0x6001_F000;
    static final int SYSTIMER = 0x6002_3000;
    static final int SYSTEM = 0x600C_0000;
    static final int MATRIX = 0x600C_2000;
    static final int MMU = 0x600C_5000;
    static final int KEY = 0x50D8_3AA1;

    final Machine machine;
    final Hart hart;
    private final EventQueue.Event stop;

    Bench(Image image, EngineMode engine) {
        machine = new Esp32c3Board().boot(image, new Options(1, engine), this);
        hart = (Hart) machine.cores().get(0);
        stop = machine.events().event(() -> {});
    }

    Bench(Asm program, int origin, EngineMode engine) {
        this(Image.parse("test.bin", program.bytes()).at(origin), engine);
    }

    Bench(Asm program) {
        this(program, IRAM, EngineMode.EAGER_JIT);
    }

    /** One whose CPU only sleeps. */
    Bench() {
        this(new Asm(IRAM).label("idle").raw(Asm.WFI).jal(0, "idle"));
    }

    Outcome run() {
        return machine.run(machine.now() + (2 * Time.SECOND));
    }

    Bench pass(long time) {
        long end = machine.now() + time;
        stop.at(end);
        machine.run(end);
        return this;
    }

    int get(int address) {
        return machine.bus().read(address, 4);
    }

    Bench set(int address, int value) {
        machine.bus().write(address, 4, value);
        return this;
    }

    boolean asserts(int source) {
        return (get(MATRIX + 0xF8 + (4 * (source / 32))) >> source & 1) != 0;
    }

    int[] registers(int from, int to) {
        return Arrays.copyOfRange(hart.slots, from, to + 1);
    }
}
