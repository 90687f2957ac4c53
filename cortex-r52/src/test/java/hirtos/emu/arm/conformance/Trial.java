package hirtos.emu.arm.conformance;

import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.Usage;
import hirtos.emu.core.ir.Expr;
import java.util.List;
import java.util.random.RandomGenerator;

/** An instruction, and the registers that it starts from: R0 to R15, CPSR, SPSR, FPSCR and the vector words. */
record Trial(Specimen specimen, int[] registers) {
    static final int BASE = 0x1_0000;
    static final int SIZE = 0x4000;

    static final int CPSR = 16;
    static final int SPSR = 17;
    static final int FPSCR = 18;
    static final int VECTORS = 19;
    static final int REGISTERS = VECTORS + Slots.VECTOR_WORDS;

    private static final int CODE = BASE + 0x1400;
    private static final int DATA = BASE + 0x2800;

    /** User, FIQ, IRQ, Supervisor, Abort, Undefined and System. */
    private static final List<Integer> MODES = List.of(0x10, 0x11, 0x12, 0x13, 0x17, 0x1B, 0x1F);

    private static final int FPSCR_MODES = 0x07C0_0000;
    private static final int FPSCR_STICKY = 0x0800_009F;

    enum Ending {
        COMPLETED,
        UNDEFINED,
        SUPERVISOR_CALL,
        BREAKPOINT,
        ALIGNMENT_FAULT,
        BUS_FAULT,
        OTHER
    }

    /** {@code stores} has an address and a value for each word of memory that changed. */
    record Result(Ending ending, int[] registers, int[] stores) {}

    static int address(RandomGenerator random) {
        return CODE + 2 * random.nextInt(0x580);
    }

    static Trial of(Specimen specimen, RandomGenerator random) {
        Values values = new Values(random);
        int[] registers = new int[REGISTERS];
        Usage usage = specimen.insn().usage();
        for (int i = 0; i < Slots.PC; i++) {
            registers[i] = i > 0 && random.nextInt(12) == 0 ? registers[random.nextInt(i)] : values.word();
        }
        if (usage.accesses > 0 && random.nextInt(16) != 0) {
            int base = DATA + (random.nextInt(0x800) & (random.nextInt(4) == 0 ? -1 : -4 << random.nextInt(4)));
            if (specimen.insn().has('m')) {
                registers[specimen.insn().field('m')] = random.nextInt(-16, 64) << random.nextInt(3);
            }
            registers[specimen.insn().has('n') ? specimen.insn().field('n') : Slots.SP] = base;
        }
        registers[Slots.PC] = specimen.pc() & ~1;
        registers[CPSR] = status(random, specimen.isThumb(), specimen.it());
        registers[SPSR] = status(random, random.nextBoolean(), 0);
        registers[FPSCR] = random.nextInt()
                & (0xF000_0000
                        | (random.nextInt(4) == 0 ? 0 : FPSCR_MODES)
                        | (random.nextInt(8) == 0 ? FPSCR_STICKY : 0));
        fillVectors(specimen.text(), registers, values, random);
        return new Trial(specimen, registers);
    }

    private static int status(RandomGenerator random, boolean thumb, int it) {
        return (random.nextInt() & (Flags.APSR | 0x1C0) & ~(random.nextInt() & 1 << 27))
                | (random.nextInt(8) == 0 ? 1 << 9 : 0)
                | (thumb ? 1 << 5 : 0)
                | (it & 3) << 25
                | (it >> 2) << 10
                | MODES.get(random.nextInt(MODES.size()));
    }

    /** Mostly with elements of the type that the mnemonic names last, which is that of the source. */
    private static void fillVectors(String text, int[] registers, Values values, RandomGenerator random) {
        String type = text.substring(text.lastIndexOf('.') + 1, Math.max(text.lastIndexOf('.') + 1, text.indexOf(' ')));
        int width = type.endsWith("64") ? 64 : type.endsWith("16") ? 16 : type.endsWith("8") ? 8 : 32;
        long[] doubles = new long[Slots.VECTOR_WORDS / 2];
        for (int i = 0; i < doubles.length; i++) {
            int choice = random.nextInt(10);
            if (!text.startsWith("v")) {
                doubles[i] = random.nextLong();
            } else if (choice == 0 && i > 0) {
                long signs = random.nextLong() & 0x8000_0000_8000_0000L;
                doubles[i] = doubles[random.nextInt(i)] ^ signs ^ random.nextInt(2);
            } else {
                doubles[i] = choice == 1 ? values.anyLanes() : values.lanes(width, type.startsWith("f"));
            }
            registers[VECTORS + 2 * i] = (int) doubles[i];
            registers[VECTORS + 2 * i + 1] = (int) (doubles[i] >>> 32);
        }
    }

    boolean passesCondition() {
        return passes(specimen.insn().condition());
    }

    boolean passes(int condition) {
        return passes(registers[CPSR], condition);
    }

    static boolean passes(int status, int condition) {
        int[] slots = new int[Expr.Slot.FIRST_BULK];
        Flags.setStatus(slots, status);
        return Flags.holds(condition).evaluate(slots) != 0;
    }

    /** The instruction and a breakpoint, as eight bytes of memory. */
    long code() {
        long breakpoint = specimen.isThumb() ? 0xBE00_BE00_BE00L : 0xE120_0070L;
        return Integer.toUnsignedLong(specimen.inMemory()) | breakpoint << 8 * specimen.length();
    }

    static String nameOf(int register) {
        if (register >= VECTORS) {
            int word = register - VECTORS;
            return "d" + word / 2 + (word % 2 == 0 ? ".lo" : ".hi");
        }
        return register < CPSR
                ? Slots.nameOf(register)
                : List.of("cpsr", "spsr", "fpscr").get(register - CPSR);
    }

    /** The instruction, and the registers that it reads. */
    @Override
    public String toString() {
        Usage usage = specimen.insn().usage();
        StringBuilder text = new StringBuilder(specimen + "\n      from");
        for (int i = 0; i < REGISTERS; i++) {
            long read = i < VECTORS
                    ? (usage.reads | usage.readsLate | -1 << Slots.PC) >> i
                    : usage.readsVectors >> (i - VECTORS);
            if ((read & 1) != 0) {
                text.append(String.format(" %s=%08x", nameOf(i), registers[i]));
            }
        }
        return text.toString();
    }
}
