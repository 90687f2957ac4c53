package hirtos.emu.arm.conformance;

import static hirtos.emu.arm.conformance.Emitter.Alu.ADD;
import static hirtos.emu.arm.conformance.Emitter.Alu.AND;
import static hirtos.emu.arm.conformance.Emitter.Alu.BIC;
import static hirtos.emu.arm.conformance.Emitter.Alu.EOR;
import static hirtos.emu.arm.conformance.Emitter.Alu.ORR;
import static hirtos.emu.arm.conformance.Emitter.Alu.SUB;
import static hirtos.emu.arm.conformance.Emitter.systemRegister;
import static hirtos.emu.arm.conformance.RandomProgram.HASH;

import hirtos.emu.arm.cpu.Control;
import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.Mpu;
import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Slots;
import java.util.List;

/**
 * The start-up code and the handlers of a {@link RandomProgram}. Each handler folds where and when its exception landed
 * into the hash, and lets the hash choose what to disturb next.
 */
final class Monitor {
    private static final int VECTORS = 0x400;
    private static final int HYP_VECTORS = 0x420;
    private static final int HANDLERS = 0x440;

    private static final int MPIDR = systemRegister(0, 0, 0, 5);
    private static final int OUTER_SHAREABLE = 2 << 3;
    private static final int SCTLR = systemRegister(0, 1, 0, 0);
    private static final int CPACR = systemRegister(0, 1, 0, 2);
    private static final int DFAR = systemRegister(0, 6, 0, 0);
    private static final int PMCCNTR = systemRegister(0, 9, 13, 0);
    private static final int HSCTLR = systemRegister(4, 1, 0, 0);
    private static final int HSR = systemRegister(4, 5, 2, 0);

    // The regions of the EL1 MPU. The last two fault by overlapping others.
    private static final int CODE_REGION = 0;
    private static final int DATA_REGION = 1;
    private static final int FAST_REGION = 2;
    private static final int DATA_HOLE = 3;
    private static final int CODE_HOLE = 4;

    private static final int PHYSICAL_TIMER = 30;
    private static final int FULL_ACCESS = 0xF << 20;

    private final Emitter code;
    private final RandomProgram.Layout layout;

    /** The bits of the SCTLR that change as the program runs. */
    private final int varying;

    Monitor(Emitter code, RandomProgram.Layout layout, int varying) {
        this.code = code;
        this.layout = layout;
        this.varying = varying;
    }

    /** The handlers, and then the start, which leaves the emitter where the program goes on in System mode. */
    void write(boolean secondStage, int caches) {
        code.at(layout.base() + HANDLERS);
        handler(VECTORS + 0x04, 0, this::undefined);
        handler(VECTORS + 0x08, 0, this::supervisorCall);
        handler(VECTORS + 0x0C, 4, () -> set(limit(0, CODE_HOLE), 0));
        handler(VECTORS + 0x10, 4, this::dataAbort);
        handler(VECTORS + 0x18, 4, () -> interrupt(12, 3));
        handler(VECTORS + 0x1C, 4, () -> interrupt(8, 2));
        handler(HYP_VECTORS + 0x14, 0, this::hypTrap);
        int start = code.pc();
        code.at(layout.base()).branch(Flags.ALWAYS, start).at(start);
        startInterrupts();
        leaveHyp(secondStage);
        startProtection(caches);
        for (Mode mode : List.of(Mode.FIQ, Mode.IRQ, Mode.ABORT, Mode.UNDEFINED, Mode.SUPERVISOR, Mode.SYSTEM)) {
            code.changeMode(mode).constant(RandomProgram.WILD_POINTER, layout.data());
            stack(mode);
        }
        code.put(0xF108_00C0); // cpsie if
    }

    private void set(int register, int value) {
        code.constant(0, value).write(register, 0);
    }

    private void stack(Mode mode) {
        code.read(0, MPIDR).immediate(AND, 0, 0, 3).constant(1, layout.stacks() + 0x100 * (mode.bits - 15));
        code.register(ADD, Slots.SP, 1, 0, 32 - 13);
    }

    /** The virtual timer and the SGIs are IRQs, and the physical timer is a FIQ. */
    private void startInterrupts() {
        code.read(1, systemRegister(1, 15, 3, 0)).constant(0, 0x13).store(0, 1, 0); // CBAR, GICD_CTLR
        code.read(0, MPIDR).immediate(AND, 0, 0, 3).immediate(ADD, 0, 0, 8).register(ADD, 1, 1, 0, 32 - 17);
        code.constant(0, 0).store(0, 1, 0x14); // GICR_WAKER
        code.constant(0, 0x1_0000).register(ADD, 1, 1, 0, 0);
        code.constant(0, ~(1 << PHYSICAL_TIMER))
                .store(0, 1, 0x80)
                .constant(0, -1)
                .store(0, 1, 0x100);
        set(systemRegister(0, 4, 6, 0), 0xFF); // ICC_PMR
        set(systemRegister(0, 12, 12, 6), 1); // ICC_IGRPEN0
        set(systemRegister(0, 12, 12, 7), 1); // ICC_IGRPEN1
        set(systemRegister(0, 14, 2, 1), 1); // CNTP_CTL
        set(systemRegister(0, 14, 3, 1), 1); // CNTV_CTL
        set(systemRegister(0, 9, 12, 0), 1); // PMCR
        set(systemRegister(0, 9, 12, 1), 1 << 31); // PMCNTENSET
        set(systemRegister(0, 9, 14, 0), 1); // PMUSERENR
    }

    private void leaveHyp(boolean secondStage) {
        stack(Mode.HYP);
        set(systemRegister(4, 12, 0, 0), layout.base() + HYP_VECTORS); // HVBAR
        set(systemRegister(0, 12, 0, 0), layout.base() + VECTORS); // VBAR
        set(systemRegister(4, 14, 1, 0), 3); // CNTHCTL
        set(systemRegister(4, 1, 1, 2), 0); // HCPTR
        if (secondStage) {
            set(systemRegister(4, 10, 2, 0), 0xFF); // HMAIR0
            region(4, 0, 0, 0);
            code.read(0, HSCTLR).immediate(ORR, 0, 0, Control.M).write(HSCTLR, 0);
            set(systemRegister(4, 1, 1, 0), 1); // HCR.VM
        }
        code.constant(0, 0x1C0 | Mode.SUPERVISOR.bits).put(0xE16F_F000); // msr spsr_fsxc, r0
        code.constant(0, code.pc() + 16).put(0xE12E_F300).put(0xE160_006E); // msr elr_hyp, r0; eret
    }

    private void startProtection(int caches) {
        set(systemRegister(0, 10, 2, 0), 0xFF); // MAIR0
        region(0, CODE_REGION, layout.base(), layout.stacks() + 0x8000);
        region(0, DATA_REGION, layout.data() - 0x2000, layout.data() + 0x2000);
        region(0, FAST_REGION, layout.fastData() - 0x2000, layout.fastData() + 0x2000);
        code.read(1, SCTLR)
                .constant(0, Control.M | caches)
                .register(ORR, 0, 0, 1, 0)
                .write(SCTLR, 0);
        set(CPACR, FULL_ACCESS);
        code.constant(0, 1 << 30).put(0xEEE8_0A10); // vmsr fpexc, r0
    }

    private void region(int opc1, int region, int start, int end) {
        set(base(opc1, region), start | Mpu.UNPRIVILEGED);
        set(limit(opc1, region), (end - Mpu.GRANULE) | Mpu.ENABLED);
    }

    private static int base(int opc1, int region) {
        return systemRegister(opc1, 6, 8 + region / 2, region % 2 * 4);
    }

    private static int limit(int opc1, int region) {
        return base(opc1, region) | systemRegister(0, 0, 0, 1);
    }

    /** {@code body} has R0 to R2 to itself, with the SPSR in R2. */
    private void handler(int vector, int linkOffset, Runnable body) {
        int start = code.pc();
        code.at(layout.base() + vector).branch(Flags.ALWAYS, start).at(start);
        code.put(0xE92D_0007).read(1, PMCCNTR).put(0xE14F_2000); // push {r0-r2}; mrs r2, spsr
        for (int register : List.of(0, 1, 2, 3, Slots.LR)) {
            code.register(ADD, HASH, register, HASH, 7);
        }
        body.run();
        code.put(0xE8BD_0007); // pop {r0-r2}
        code.put(vector >= HYP_VECTORS ? 0xE160_006E : 0xE25E_F000 | linkOffset); // eret, or subs pc, lr
    }

    private void undefined() {
        set(CPACR, FULL_ACCESS);
        skipThumb(2);
    }

    private void dataAbort() {
        code.read(0, DFAR).register(ADD, HASH, 0, HASH, 7);
        set(base(0, DATA_REGION), (layout.data() - 0x2000) | Mpu.UNPRIVILEGED);
        oneIn(4, 0, () -> set(limit(0, DATA_HOLE), 0));
        code.settingFlags(AND, 0, 2, Psr.T).when(Emitter.NE).immediate(SUB, Slots.LR, Slots.LR, 2);
        skipThumb(6);
    }

    /** Moves the link on if the instruction {@code distance} before it is a 32-bit T32 one, and ends any IT block. */
    private void skipThumb(int distance) {
        code.settingFlags(AND, 0, 2, Psr.T).skip(Emitter.EQ, () -> {
            code.immediate(SUB, 0, Slots.LR, distance - 1).put(0xE5D0_0000); // ldrb r0, [r0]
            code.settingFlags(SUB, 0, 0, 0xE8).when(Emitter.HS).immediate(ADD, Slots.LR, Slots.LR, 2);
            code.constant(0, Psr.IT).register(BIC, 2, 2, 0, 0).put(0xE16F_F002); // msr spsr_fsxc, r2
        });
    }

    private void supervisorCall() {
        oneIn(2, 0, () -> hole(0, DATA_HOLE, layout.data(), 0xC0));
        oneIn(4, 1, () -> hole(0, CODE_HOLE, layout.function(0), 0x61C0));
        int rights = Mpu.UNPRIVILEGED | Mpu.READ_ONLY | OUTER_SHAREABLE;
        oneIn(8, 3, () -> pick(base(0, DATA_REGION), layout.data() - 0x2000, rights));
        oneIn(16, 6, () -> pick(CPACR, 0, 0x8000_0000 | FULL_ACCESS));
        oneIn(
                8,
                10,
                () -> code.read(1, SCTLR)
                        .constant(0, varying)
                        .register(AND, 0, 0, HASH, 20)
                        .register(EOR, 0, 0, 1, 0)
                        .write(SCTLR, 0));
        // Between User and System mode.
        oneIn(2, 13, () -> code.immediate(EOR, 2, 2, 0xF).put(0xE16F_F002));
        oneIn(4, 14, () -> {
            code.constant(0, 0x0700_000F).register(AND, 0, 0, HASH, 3).constant(1, 0);
            code.put(0xEC41_0F0C); // mcrr ICC_SGI1R, r0, r1
        });
        oneIn(4, 16, () -> code.put(0xE140_0070)); // hvc
    }

    /** A call opens a hole in the second stage, and a fault there closes it. */
    private void hypTrap() {
        code.read(2, HSR).register(ADD, HASH, 2, HASH, 7);
        hole(4, 1, layout.data(), 0xC0);
        code.constant(0, 1).register(AND, 0, 0, 2, 31).settingFlags(AND, 0, 0, 1);
        code.skip(Emitter.EQ, () -> set(limit(4, 1), 0));
    }

    private void hole(int opc1, int region, int start, int offsets) {
        pick(base(opc1, region), start, offsets);
        code.immediate(ORR, 0, 0, Mpu.ENABLED).write(limit(opc1, region), 0);
    }

    /** Writes {@code fixed} plus some of {@code bits}, and leaves that in R0. */
    private void pick(int register, int fixed, int bits) {
        code.constant(0, bits)
                .register(AND, 0, 0, HASH, 17)
                .constant(1, fixed)
                .register(ADD, 0, 0, 1, 0)
                .write(register, 0);
    }

    /** Takes an interrupt through the ICC registers in {@code crm}, and sets the timer in {@code timer} again. */
    private void interrupt(int crm, int timer) {
        code.read(1, systemRegister(0, 12, crm, 0)).register(ADD, HASH, 1, HASH, 7);
        code.constant(0, 0x7FF).register(AND, 0, 0, HASH, 0).constant(2, 1000).register(ADD, 0, 0, 2, 0);
        code.write(systemRegister(0, 14, timer, 0), 0).write(systemRegister(0, 12, crm, 1), 1);
    }

    /** Runs {@code action} when some bits of the hash, from {@code bit} up, are zero. */
    private void oneIn(int odds, int bit, Runnable action) {
        code.constant(0, odds - 1)
                .register(AND, 0, 0, HASH, bit)
                .settingFlags(AND, 0, 0, 0xFF)
                .skip(Emitter.NE, action);
    }
}
