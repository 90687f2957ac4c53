package hirtos.emu.arm.conformance;

import static hirtos.emu.arm.conformance.Emitter.Alu.ADD;
import static hirtos.emu.arm.conformance.Emitter.Alu.AND;
import static hirtos.emu.arm.conformance.Emitter.Alu.ORR;
import static hirtos.emu.arm.conformance.Emitter.Alu.SUB;

import hirtos.emu.arm.cpu.Control;
import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.isa.Flags;
import hirtos.emu.core.image.Image;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A seeded program that never ends: A32 and T32 functions of instructions from the tables, in loops, branches and IT
 * blocks, under a {@link Monitor}. It keeps folding registers and flags into a hash, so that no wrong value is lost.
 */
final class RandomProgram {
    /** Where things are. {@code fastData} is in a TCM, if the board has one. */
    record Layout(int base, int fastData) {
        int function(int index) {
            return base + 0x2000 * (index + 1);
        }

        int stacks() {
            return base + 0x1_0000;
        }

        int data() {
            return base + 0x80_0000;
        }
    }

    // Registers with a job. Random instructions may read them all, and write only the others.
    static final int POINTER = 7;
    static final int WILD_POINTER = 8;
    static final int HASH = 11;
    private static final int LOOP = 9;
    private static final int TEMP = 10;

    private static final int FUNCTIONS = 4;
    private static final List<Mode> MODES = List.of(Mode.FIQ, Mode.IRQ, Mode.SUPERVISOR, Mode.ABORT);

    private final SplittableRandom random;
    private final Layout layout;
    private final Emitter code;
    private final Fillers fillers;
    private final Values values;
    private final int[] functions = new int[FUNCTIONS];

    private RandomProgram(long seed, Layout layout) {
        this.random = new SplittableRandom(seed);
        this.layout = layout;
        this.code = new Emitter(layout.base, layout.stacks() - layout.base);
        this.fillers = new Fillers(random, code);
        this.values = new Values(random);
        Arrays.setAll(functions, i -> layout.function(i) + random.nextInt(2));
    }

    static Image generate(long seed, Layout layout) {
        RandomProgram program = new RandomProgram(seed, layout);
        program.start();
        for (int i = 0; i < FUNCTIONS; i++) {
            program.function(i);
        }
        return Image.parse("random.bin", program.code.bytes()).at(layout.base);
    }

    private void start() {
        int varying = List.of(0, Control.A, Control.C, Control.I | Control.C).get(random.nextInt(4));
        int caches = random.nextInt(4) == 0 ? 0 : Control.I | (random.nextBoolean() ? Control.C : 0);
        new Monitor(code, layout, varying).write(random.nextInt(3) == 0, caches);
        for (int register = 0; register < 32; register++) {
            long value = values.anyLanes();
            code.constant(0, (int) value).constant(1, (int) (value >>> 32));
            code.put(0xEC41_0B10 | (register & 16) << 1 | (register & 15)); // vmov d, r0, r1
        }
        int top = code.pc();
        for (int function : functions) {
            code.call(function);
        }
        code.put(0xEF00_0000).branch(Flags.ALWAYS, top); // svc
    }

    private void function(int index) {
        boolean leaf = index == FUNCTIONS - 1;
        code.at(functions[index]);
        code.constant(POINTER, layout.data() + 8 * random.nextInt(24));
        code.either(0xE597_1000, 0x6839); // ldr r1, [r7]
        // Rewriting a source register here also changes the cost of the load.
        code.either(0xE082_2001, 0x428A); // add r2, r2, r1, or cmp r2, r1
        code.either(0xE92D_4000, 0xB500); // push {lr}
        int wild = random.nextBoolean() ? layout.fastData : layout.data();
        code.constant(WILD_POINTER, wild + (random.nextInt(0x100) & (random.nextInt(6) == 0 ? -1 : -16)));
        for (int i = random.nextInt(3, 9); i > 0; i--) {
            switch (random.nextInt(leaf ? 1 : 0, 5)) {
                case 0 -> call(functions[random.nextInt(index + 1, FUNCTIONS)]);
                case 1, 2 -> loop();
                default -> disturbance(index);
            }
        }
        if (random.nextBoolean()) {
            code.either(0xE8BD_8000, 0xBD00); // pop {pc}
        } else {
            code.either(0xE8BD_4000, 0xF85D_EB04).either(0xE12F_FF1E, 0x4770); // pop {lr}; bx lr
        }
    }

    private void call(int function) {
        fillers.one();
        if (random.nextBoolean()) {
            code.call(function);
        } else {
            code.constant(TEMP, function)
                    .when(random.nextInt(15))
                    .either(0xE12F_FF30 | TEMP, 0x4780 | TEMP << 3); // blx
        }
        observe();
    }

    private void loop() {
        code.constant(LOOP, random.nextInt(2, 24));
        int top = code.pc();
        stretch(2);
        if (code.isThumb() && random.nextBoolean()) {
            // The flags stay live around the loop.
            code.immediate(SUB, LOOP, LOOP, 1).immediate(ORR, 6, LOOP, 0).put(0xB10E); // cbz r6, over the branch
            code.branch(Flags.ALWAYS, top);
        } else {
            code.settingFlags(SUB, LOOP, LOOP, 1).branch(Emitter.NE, top);
        }
    }

    private void disturbance(int function) {
        stretch(1);
        switch (random.nextInt(17)) {
            case 0, 1, 2 -> code.either(0xEF00_0000, 0xDF00); // svc
            case 3 -> code.read(0, Emitter.systemRegister(0, 9, 13, 0)); // PMCCNTR
            case 4 -> code.either(0xE7F0_00F0, 0xDE00); // udf
            case 5 -> rarely(() -> hint(random.nextInt(2, 6)));
            case 6 -> rarely(() -> rewrite(function));
            case 7 -> code.when(random.nextInt(14)).either(0xE8BD_8000, 0xBD00); // pop {pc}
            case 8 -> {
                code.either(0xF101_0200, 0xB658); // setend be
                stretch(1);
                code.either(0xF101_0000, 0xB650); // setend le
            }
            case 9 -> {
                code.changeMode(MODES.get(random.nextInt(MODES.size())));
                stretch(1);
                code.changeMode(Mode.SYSTEM);
            }
            case 10, 11 -> {
                code.constant(TEMP, layout.data()).either(0xE19A_0F9F, 0xE85A_0F00); // ldrex r0, [r10]
                stretch(0);
                code.either(0xE18A_1F9B, 0xE84A_B100).register(ADD, HASH, 1, HASH, 7); // strex r1, r11, [r10]
            }
            case 12, 13, 14 -> criticalSection();
            default -> computedJump();
        }
        observe();
    }

    private void criticalSection() {
        code.either(0xE10F_0000, 0xF3EF_8000).register(ADD, HASH, 0, HASH, 7); // mrs r0, apsr
        code.either(0xF10C_00C0, 0xB673); // cpsid if
        if (random.nextBoolean()) {
            observe();
            code.either(0xE121_F000, 0xF380_8100); // msr cpsr_c, r0
        } else {
            stretch(1);
            code.either(0xF108_00C0, 0xB663); // cpsie if
        }
    }

    /** WFE, WFI, SEV or SEVL. */
    private void hint(int number) {
        code.either(0xE320_F000 | number, 0xBF00 | number << 4);
    }

    private void rarely(Runnable action) {
        code.settingFlags(AND, TEMP, HASH, 0x78).skip(Emitter.NE, action);
    }

    private void rewrite(int function) {
        boolean thumb = code.isThumb();
        code.immediate(AND, 0, HASH, 7).immediate(ORR, 0, 0, thumb ? 0x80 : 0);
        code.constant(TEMP, layout.function(function) + (thumb ? 10 : 12)).storeByte(0, TEMP);
    }

    private void computedJump() {
        code.immediate(AND, TEMP, random.nextInt(POINTER), 3);
        if (code.isThumb()) {
            code.put(0xE8DF_F000 | TEMP).put(0x0402).put(0x0806); // tbb [pc, r10], and its table
        } else {
            code.put(0xE08F_F100 | TEMP).put(0xE320_F000); // add pc, pc, r10, lsl #2; nop
        }
        for (int i = 1; i <= 3; i++) {
            code.immediate(ADD, HASH, HASH, i);
        }
    }

    private void stretch(int nesting) {
        for (int i = random.nextInt(random.nextInt(8) == 0 ? 40 : 12) + 1; i > 0; i--) {
            switch (random.nextInt(24)) {
                case 0, 1 -> choice(nesting);
                case 2, 3, 4, 5 -> observe();
                case 6 -> code.constant(random.nextInt(4), values.word());
                case 7 -> code.immediate(AND, random.nextInt(4), HASH, 3);
                case 8, 9 -> fillers.conditional();
                default -> fillers.one();
            }
        }
    }

    private void choice(int nesting) {
        if (nesting == 0) {
            code.skip(random.nextInt(15), fillers::one);
        } else if (random.nextBoolean()) {
            code.skip(random.nextInt(14), () -> stretch(0));
        } else {
            int start = code.pc();
            code.at(start + 4);
            stretch(0);
            int otherwise = code.pc() + 4;
            int end = code.skip(Flags.ALWAYS, () -> stretch(0)).pc();
            code.at(start).branch(random.nextInt(14), otherwise).at(end);
        }
    }

    private void observe() {
        (random.nextInt(3) == 0 ? code : code.when(random.nextInt(14)))
                .register(ADD, HASH, random.nextInt(POINTER), HASH, 7);
    }
}
