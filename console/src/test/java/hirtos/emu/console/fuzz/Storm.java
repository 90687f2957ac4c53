package hirtos.emu.console.fuzz;

import hirtos.emu.arm.cpu.R52;
import hirtos.emu.console.run.Report;
import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Runs random bytes as code on a machine, and makes random accesses to its devices. The seed decides everything. */
final class Storm {
    private static final int CODE_BYTES = 0x1000;
    private static final int ESP_ROM = 0x4000_0000;

    /** SVC and HVC in A32, two SVCs in T32, and the semihosting call of each. */
    private static final List<Integer> ARM_CALLS =
            List.of(0xEF00_0000, 0xE140_0070, 0xDF00_DF00, 0xEF12_3456, 0xDFAB_BF00);

    private static final List<Integer> RISCV_CALLS = List.of(0x73, 0x3020_0073);

    /** What became of each episode. */
    final List<String> log = new ArrayList<>();

    private final Machine machine;
    private final Random random;
    private final Mutator choices;
    private final boolean arm;
    private final boolean hasRom;
    private final List<Snapshot> starts = new ArrayList<>();
    private final List<Integer> registers = new ArrayList<>();

    /** The machine first runs its own image for {@code warmUp}, and episodes start from moments in that. */
    Storm(Machine machine, long warmUp, boolean hasRom, long seed) {
        this.hasRom = hasRom;
        this.machine = machine;
        this.random = new Random(seed);
        this.choices = new Mutator(random);
        this.arm = machine.running() instanceof R52;
        starts.add(Snapshot.of(machine));
        for (long time = warmUp / 40; time < warmUp; time += warmUp / 40) {
            machine.run(time);
            if (!machine.running().isAsleep()) {
                starts.add(Snapshot.of(machine));
            }
        }
        for (Bus.Mapping device : machine.bus().mappings()) {
            int base = (int) device.range().start();
            registers.add(base);
            device.peripheral().registerNames().keySet().stream()
                    .sorted()
                    .limit(200)
                    .forEach(offset -> registers.add(base + offset));
        }
    }

    /** Fills memory at the first core's program counter, and enters that code again and again with fresh registers. */
    void runCode(int entries) {
        choices.oneOf(starts).restore(machine);
        Cpu core = machine.running();
        int base = core.address() & ~3;
        int thumb = arm ? random.nextInt(2) : 0;
        for (int at = base; at < base + CODE_BYTES && machine.ram().contains(at, 4); at += 4) {
            machine.ram().writeWord(at, instruction(core, thumb));
        }
        Snapshot good = Snapshot.of(machine);
        int start = base;
        for (int entry = 0; entry < entries; entry++) {
            // Each place is entered a few times, so that it is translated.
            start = entry % 4 == 0 ? place(base, thumb) : start;
            for (int register = arm ? 0 : 1; register < (arm ? 15 : 32); register++) {
                core.slots[register] = value(base);
            }
            core.pc = start;
            core.context = 0;
            good = finish(core, Time.MICROSECOND, good);
        }
    }

    /** Reads and writes registers of every size, and whatever lies between them, while the image goes on running. */
    void accessDevices(int bursts) {
        choices.oneOf(starts).restore(machine);
        Snapshot good = Snapshot.of(machine);
        for (int burst = 0; burst < bursts; burst++) {
            Bus.Mapping device = choices.oneOf(machine.bus().mappings());
            int near = random.nextInt(registers.size());
            for (int i = 0; i < 40; i++) {
                int size = random.nextInt(4) == 0 ? 1 << random.nextInt(2) : 4;
                long span = Math.min(device.range().bytes(), 1L << (6 + random.nextInt(16)));
                int address = -size
                        & (random.nextInt(3) == 0
                                ? (int) (device.range().start() + random.nextLong(span))
                                : registers.get((near + random.nextInt(24)) % registers.size()) + random.nextInt(4));
                if (machine.bus().answers(address, size) && random.nextInt(4) == 0) {
                    log.add(Hex.word(machine.bus().read(address, size)));
                } else if (machine.bus().answers(address, size)) {
                    machine.bus().write(address, size, value(machine.running().address()));
                }
            }
            machine.input().offer(new byte[] {(byte) random.nextInt()});
            good = finish(machine.running(), 10 * Time.MICROSECOND, good);
        }
    }

    /** Runs for a moment. A machine that has ended goes back to {@code good}; one that has not keeps its odd state. */
    private Snapshot finish(Cpu core, long duration, Snapshot good) {
        Outcome outcome = machine.run(machine.now() + duration);
        log.add(outcome + " at " + Hex.word(core.pc) + " after " + core.instructions + ", " + core.cycles + " with "
                + Arrays.toString(Arrays.copyOf(core.slots, arm ? 15 : 32)));
        if (outcome instanceof Outcome.Faulted fault && machine.hypervisor().isEmpty() && random.nextInt(20) == 0) {
            log.add(new Report(machine).fault(fault));
        }
        if (outcome instanceof Outcome.Paused && !core.isAsleep()) {
            return random.nextInt(8) == 0 ? Snapshot.of(machine) : good;
        }
        good.restore(machine);
        return good;
    }

    private int place(int base, int thumb) {
        boolean rom = hasRom && random.nextInt(4) == 0;
        return rom ? ESP_ROM + (4 * random.nextInt(0x240)) : base + (4 * random.nextInt(CODE_BYTES / 4)) + thumb;
    }

    /** Mostly what decodes to something other than a trap or a jump, or few instructions would run in a row. */
    private int instruction(Cpu core, int thumb) {
        if (random.nextInt(20) == 0) {
            return choices.oneOf(arm ? ARM_CALLS : RISCV_CALLS);
        }
        while (true) {
            int word = random.nextInt();
            Instruction decoded = core.decoder().decode(at -> (word >>> (8 * (at & 2))) & 0xFFFF, thumb, 0);
            if (random.nextInt(12) == 0 || (decoded.jump() == null && !decoded.has(Stmt.Perform.class))) {
                return word;
            }
        }
    }

    private int value(int code) {
        return switch (random.nextInt(8)) {
            case 0 -> random.nextInt();
            case 1 -> choices.oneOf(registers);
            case 2 -> choices.oneOf(List.of(0, 1, -1, Integer.MIN_VALUE, Integer.MAX_VALUE, 1 << random.nextInt(32)));
            case 3, 4 -> random.nextInt(1 << random.nextInt(8));
            case 5 -> machine.running().slots[machine.running().debugView().stackPointer()] - (4 * random.nextInt(16));
            default -> (code & ~3) + (4 * random.nextInt(CODE_BYTES));
        };
    }
}
