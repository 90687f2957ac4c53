package hirtos.emu.riscv;

import hirtos.emu.core.decode.Encoding;
import hirtos.emu.core.memory.Bus;
import java.util.List;
import java.util.Random;

/**
 * A seeded program that never ends: instructions drawn from the table, in loops and calls, under a handler that takes
 * its traps and timer interrupts, moves its PMP entries, and folds where and when each landed into a register.
 */
final class RandomProgram {
    private static final int FUNCTIONS = 5;

    // Registers with a job. Random instructions may read them all, and write only the others.
    private static final List<Integer> POINTERS = List.of(2, 8, 9);
    private static final int FIRST_LINK = 20;
    private static final int LOOP = 26;
    private static final int TEMP = 27;
    private static final int HASH = 28;

    private final Random random;
    private final Asm asm = new Asm(Rig.RAM);
    private final List<Row> rows = InstructionTable.rows();
    private final Rv32Decoder decoder = new Rv32Decoder();
    private int labels;

    private RandomProgram(long seed) {
        random = new Random(seed);
    }

    static Asm generate(long seed) {
        RandomProgram program = new RandomProgram(seed);
        program.start();
        program.handler();
        for (int i = 0; i < FUNCTIONS; i++) {
            program.function(i);
        }
        return program.asm;
    }

    private void start() {
        for (int register = 1; register < 32; register++) {
            asm.li(register, random.nextBoolean() ? random.nextInt() : random.nextInt(5) - 2);
        }
        asm.la(31, "handler").csrw(0x305, 31).csr(0x304, 0x80).csr(0x306, 7);
        // Entries 0 and 1 move about in the data, 2 over the code, and 15 opens whatever they leave.
        asm.csr(0x3BF, -1).csr(0x3A3, 0x1F00_0000).la(31, "main").csrw(0x341, 31);
        asm.csr(0x300, random.nextInt(4) == 0 ? 0x1880 : 0x80).raw(Asm.MRET).label("main");
        for (int pointer : POINTERS) {
            asm.li(pointer, Rig.DATA + 0xF00 + (random.nextInt(0x200) & (pointer == 9 ? -1 : -4)));
        }
        asm.jal(1, "f0").jal(0, "main");
    }

    private void handler() {
        asm.align().label("handler");
        for (int csr : List.of(0x341, 0x342, 0x343, 0xB00, 0xB02)) {
            asm.csrr(31, csr).slli(30, HASH, 5).add(HASH, HASH, 30).add(HASH, HASH, 31);
        }
        asm.csrr(31, 0x342).branch(Asm.LT, 31, 0, "timer").addi(31, 31, -1).branch(Asm.EQ, 31, 0, "reopen");
        asm.csrr(29, 0x341).load(4, 30, 29, 0).andi(30, 30, 3).addi(30, 30, -3).addi(29, 29, 2);
        asm.branch(Asm.NE, 30, 0, "short").addi(29, 29, 2).label("short").csrw(0x341, 29);
        asm.addi(31, 31, -7).branch(Asm.LT, 31, 0, "return");

        asm.andi(30, HASH, 0xFF)
                .li(31, (Rig.DATA + 0xE80) >>> 2)
                .add(31, 31, 30)
                .csrw(0x3B0, 31);
        asm.andi(30, 10, 0x3F).add(31, 31, 30).csrw(0x3B1, 31);
        asm.andi(30, HASH, 0x7FC).li(31, Rig.RAM + 4 >>> 2).add(31, 31, 30).csrw(0x3B2, 31);
        asm.li(31, 0x0018_0B1B)
                .op(0, 7, 31, 31, HASH)
                .csrw(0x3A0, 31)
                .label("return")
                .raw(Asm.MRET);
        asm.label("reopen").csrw(0x3A0, 0).raw(Asm.MRET);

        asm.label("timer").csrr(29, 0xF14).slli(29, 29, 3).li(31, Rig.MTIMECMP).add(29, 29, 31);
        asm.csrr(31, 0xC01)
                .andi(30, HASH, 0xFF)
                .add(31, 31, 30)
                .addi(31, 31, 20)
                .sw(31, 29, 0)
                .raw(Asm.MRET);
    }

    private void function(int index) {
        asm.label("f" + index).addi(FIRST_LINK + index, 1, 0);
        for (int i = random.nextInt(10) + 3; i > 0; i--) {
            if (random.nextInt(3) == 0 && index + 1 < FUNCTIONS) {
                call("f" + (index + 1 + random.nextInt(FUNCTIONS - index - 1)));
            } else if (random.nextBoolean()) {
                String top = label();
                asm.addi(LOOP, 0, 2 + random.nextInt(30)).label(top);
                stretch(2);
                asm.addi(LOOP, LOOP, -1).branch(Asm.NE, LOOP, 0, top);
            } else {
                stretch(2);
                disturbance(index);
            }
        }
        asm.label("patch" + index)
                .addi(10, 10, 1)
                .lw(11, 2, 0)
                .label("stall" + index)
                .addi(12, 11, 0);
        asm.addi(1, FIRST_LINK + index, 0).jalr(0, 1);
    }

    private void call(String function) {
        if (random.nextBoolean()) {
            asm.jal(1, function);
        } else {
            asm.la(1, function).jalr(1, 1);
        }
    }

    private void disturbance(int function) {
        switch (random.nextInt(15)) {
            case 0, 1, 2 -> asm.raw(Asm.ECALL);
            case 3 -> asm.csrr(target(), 0xC00 + random.nextInt(3));
            case 4 -> asm.raw(random.nextInt(8) == 0 ? Asm.WFI : 0);
            case 5 -> asm.li(TEMP, Rig.MTIME).lw(target(), TEMP, 0);
            case 6, 7 -> rarely(() -> asm.la(TEMP, "patch" + function).store(0, HASH, TEMP, 3));
            // Changing a source register changes the cost of the load before it.
            case 8 -> rarely(() -> asm.la(TEMP, "stall" + function).store(0, HASH, TEMP, 2));
            case 9, 10 -> criticalSection();
            case 11 -> accessCsr(List.of(0x300, 0x340, 0x341, 0x342, 0x343).get(random.nextInt(5)));
            default -> computedJump();
        }
    }

    private void criticalSection() {
        asm.raw(Asm.typeI(0x73, 7, target(), 8, 0x300));
        stretch(1);
        accessCsr(0x340);
        asm.raw(Asm.typeI(0x73, 6, target(), 8, 0x300));
    }

    /** With any of the six instructions. */
    private void accessCsr(int csr) {
        asm.raw(Asm.typeI(0x73, 1 + random.nextInt(3) + (4 * random.nextInt(2)), target(), random.nextInt(32), csr));
    }

    private void rarely(Runnable code) {
        String skip = label();
        asm.andi(TEMP, HASH, 0x70).branch(Asm.NE, TEMP, 0, skip);
        code.run();
        asm.label(skip);
    }

    private void computedJump() {
        String table = label();
        int index = target();
        asm.andi(index, random.nextInt(32), 12)
                .la(TEMP, table)
                .add(TEMP, TEMP, index)
                .jalr(0, TEMP)
                .label(table);
        for (int i = 0; i < 3; i++) {
            asm.addi(13, 13, i + 1);
        }
    }

    private void stretch(int nesting) {
        for (int i = random.nextInt(random.nextInt(8) == 0 ? 60 : 10) + 1; i > 0; i--) {
            if (nesting > 0 && random.nextInt(12) == 0) {
                String otherwise = label();
                String end = label();
                asm.branch(List.of(0, 1, 4, 5, 6, 7).get(random.nextInt(6)), target(), random.nextInt(32), otherwise);
                stretch(0);
                (random.nextBoolean() ? asm.jal(0, end) : asm).label(otherwise);
                stretch(0);
                asm.label(end);
            } else if (random.nextInt(4) == 0) {
                access();
            } else {
                fromTable();
            }
        }
    }

    private void access() {
        int base = POINTERS.get(random.nextInt(3));
        int offset = random.nextInt(8) == 0 ? random.nextInt(600) - 300 : 4 * random.nextInt(24);
        switch (random.nextInt(9)) {
            case 0 -> asm.addi(base, base, 4 * (random.nextInt(5) - 2));
            case 1, 2, 3 -> asm.store(random.nextInt(3), random.nextInt(32), base, offset);
            case 4 -> asm.addi(TEMP, base, offset).load(random.nextInt(3), TEMP, TEMP, 0);
            default -> asm.load(List.of(0, 1, 2, 4, 5).get(random.nextInt(5)), target(), base, offset);
        }
    }

    private void fromTable() {
        while (true) {
            Encoding encoding = rows.get(random.nextInt(rows.size())).encoding();
            int word = (random.nextInt() & ~encoding.mask() | encoding.value()) & Bus.lowBytes(encoding.length());
            Row row = decoder.rowFor(word);
            if (row == null || row.timing().compareTo(Timing.BRANCH) >= 0) {
                continue;
            }
            Operands f = row.layout().operands(word);
            boolean wild = (row.timing() == Timing.LOAD || row.timing() == Timing.STORE) && !POINTERS.contains(f.rs1());
            if (isFree(f.rd()) && (!wild || (row.timing() == Timing.LOAD && random.nextInt(50) == 0))) {
                asm.raw(word);
                return;
            }
        }
    }

    private static boolean isFree(int register) {
        return register != 1 && register < FIRST_LINK && !POINTERS.contains(register);
    }

    private int target() {
        return 10 + random.nextInt(10);
    }

    private String label() {
        return "l" + labels++;
    }
}
