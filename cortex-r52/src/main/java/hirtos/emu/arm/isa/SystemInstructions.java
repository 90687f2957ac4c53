package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Exceptions, the program status and system registers. The core does the work: see {@link SystemActions}. */
final class SystemInstructions {
    /** Banked registers, by M:M1. */
    private static final List<String> BANKED = List.of(("r8_usr r9_usr r10_usr r11_usr r12_usr sp_usr lr_usr - "
                    + "r8_fiq r9_fiq r10_fiq r11_fiq r12_fiq sp_fiq lr_fiq - "
                    + "lr_irq sp_irq lr_svc sp_svc lr_abt sp_abt lr_und sp_und - - - - - - elr_hyp sp_hyp")
            .split(" ", -1));

    /** The CPSR's mode, F and I; and those with A and E. */
    private static final int CONTROL_FIELD = 0xDF;

    private static final int READABLE_STATE = 0x3DF;

    private SystemInstructions() {}

    // spotless:off
    static void define(Rows rows) {
        Cost cost = Cost.SYSTEM;
        rows.all("cccc 1111 iiiiiiiiiiiiiiiiiiiiiiii | 11011111 iiiiiiii", "svc{c} #{#i}", cost, insn -> call(insn, SystemActions::supervisorCall));
        rows.all("cccc 00010100 iiiiiiiiiiii 0111 iiii | 111101111110 iiii 1000 iiiiiiiiiiii", "hvc #{#i}", cost, insn -> always(insn, SystemActions::hypervisorCall));
        rows.all("cccc 00010010 iiiiiiiiiiii 0111 iiii | 10111110 iiiiiiii", "bkpt #{#i}", cost, insn -> always(insn, SystemActions::breakpoint));
        rows.all("cccc 00010000 iiiiiiiiiiii 0111 iiii | 1011101010 iiiiii", "hlt #{#i}", cost, insn -> always(insn, SystemActions::halt));
        rows.all("1110 01111111 iiiiiiiiiiii 1111 iiii | 111101111111 iiii 1010 iiiiiiiiiiii | 11011110 iiiiiiii", "udf #{#i}", cost, insn -> always(insn, (core, number) -> core.undefined()));
        rows.all("cccc 00010110 zzzzzzzzzzzz 0110 oooz | 111100111101 oooz 10z0 oooo 00000000", "eret{c}", Cost.FLUSH, insn -> insn.system(SystemActions::exceptionReturn));
        rows.t32("111100111101 oooz 10z0 oooo iiiiiiii", "subs{c} pc, lr, #{#i}", Cost.FLUSH, insn -> returnTo(insn, insn.register(Slots.LR).plus(-insn.field('i'))));
        rows.all("cccc 00010R00 oooo dddd zz0z 0000 zzzz | 11110011111R oooo 10z0 dddd zz0z zzzz", "mrs{c} {d}, {R?spsr:apsr}", cost, SystemInstructions::readStatus);
        rows.all("cccc 00010R10 kkkk oooo zz0z 0000 nnnn | 11110011100R nnnn 10z0 kkkk zz0z zzzz", "msr{c} {status}, {n}", cost, insn -> writeStatus(insn, insn.get('n')));
        rows.a32("cccc 00110R10 kkkk oooo iiiiiiiiiiii", "msr{c} {status}, {operand}", cost, insn -> writeStatus(insn, Operand.expanded(insn).value()));
        rows.all("cccc 00010R00 iiii dddd zz1j 0000 zzzz | 11110011111R iiii 10z0 dddd zz1j zzzz", "mrs{c} {d}, {banked}", cost, SystemInstructions::readBanked);
        rows.all("cccc 00010R10 iiii oooo zz1j 0000 nnnn | 11110011100R nnnn 10z0 iiii zz1j zzzz", "msr{c} {banked}, {n}", cost, SystemInstructions::writeBanked);
        rows.all("1111 00010000 EDM0 zzzzzzz fff 0 iiiii | 111100111010 oooo 10z0 zEDM fff iiiii | 10110110011 D z fff E=1", "cps{operands}", cost, SystemInstructions::changeState);
        rows.all("1111 00010000 zzz1 zzzzzz E z 0000 zzzz | 10110110010 o E zzz", "setend {E?be:le}", cost, SystemInstructions::setEndianness);
        rows.a32("cccc 1110 aaaL rrrr tttt 111p bbb1 kkkk", "{L?mrc:mcr}{c} p1{p?5:4}, #{#a}, {t}, c{#r}, c{#k}, #{#b}", cost, SystemInstructions::systemRegister);
        rows.a32("cccc 1100010L uuuu tttt 111p aaaa kkkk", "{L?mrrc:mcrr}{c} p1{p?5:4}, #{#a}, {t}, {u}, c{#k}", cost, SystemInstructions::systemRegister);
        rows.a32("cccc 110PU0WL nnnn 0101 1110 iiiiiiii x=4", "{L?ldc:stc}{c} p14, c5, {address}", cost, SystemInstructions::debugTransfer);
    }
    // spotless:on

    /** An exception return by arithmetic on the PC. */
    static void returnTo(Insn insn, Expr target) {
        insn.system(core -> core.requireExceptionMode(true));
        restore(insn, target, null);
    }

    /** Ends an exception return, which costs the same in every form. With no {@code status}, it takes the SPSR. */
    static void restore(Insn insn, Expr target, @Nullable Expr status) {
        insn.usage().cost = Cost.FLUSH;
        insn.system((core, slots) -> core.returnFromException(
                target.evaluate(slots), status == null ? core.savedStatus() : status.evaluate(slots)));
    }

    private static void call(Insn insn, BiFunction<SystemActions, Integer, Effect.Flow> action) {
        int immediate = insn.field('i');
        insn.system(core -> action.apply(core, immediate));
    }

    private static void always(Insn insn, BiFunction<SystemActions, Integer, Effect.Flow> action) {
        insn.toleratedIf(insn.inItBlock() || insn.condition() != Flags.ALWAYS);
        insn.ignoreCondition();
        call(insn, action);
    }

    private static void readStatus(Insn insn) {
        int rd = insn.target('d').index();
        if (insn.is('R')) {
            insn.system(core -> core.readSavedStatus(rd));
        } else {
            insn.set('d', Flags.status().or(Slots.STATE.and(READABLE_STATE)));
        }
    }

    private static void writeStatus(Insn insn, Expr value) {
        int mask = insn.field('k');
        boolean spsr = insn.is('R');
        insn.unpredictableIf(mask == 0);
        StringBuilder name = new StringBuilder(spsr ? "spsr_" : "cpsr_");
        for (int bit = 3; bit >= 0; bit--) {
            name.append((mask >> bit & 1) == 0 ? "" : "cxsf".charAt(bit));
        }
        insn.show(
                "status",
                spsr || mask % 4 != 0 ? name : "apsr_" + (mask >= 8 ? "nzcvq" : "") + (mask % 8 == 0 ? "" : "g"));
        if (mask == 1 && !spsr) {
            Expr state = Slots.STATE.and(~CONTROL_FIELD).or(value.and(CONTROL_FIELD));
            changeMasks(insn, state, (core, slots) -> core.writeStatus(value.evaluate(slots), mask, false));
        } else {
            insn.system((core, slots) -> core.writeStatus(value.evaluate(slots), mask, spsr));
        }
    }

    /** Critical sections stay in translated code: the core does the instruction only if it changes what is guarded. */
    private static void changeMasks(Insn insn, Expr state, BiFunction<SystemActions, int[], Effect.Flow> inCore) {
        Expr.Slot next = insn.ir().temporary();
        insn.ir().set(next, state);
        insn.ir().performIf(next.xor(Slots.STATE).and(Slots.GUARDED_STATE), cpu -> {
            Effect.Flow flow = inCore.apply((SystemActions) cpu, cpu.slots);
            cpu.slots[next.index()] = cpu.slots[Slots.STATE.index()];
            return flow;
        });
        insn.ir().set(Slots.STATE, next);
    }

    /** An SPSR has the number of its mode's link register. */
    private static int banked(Insn insn) {
        int sysm = insn.field('j') << 4 | insn.field('i');
        String name = BANKED.get(sysm);
        insn.unpredictableIf(name.equals("-") || (insn.is('R') && (!name.contains("lr_") || name.equals("lr_usr"))));
        insn.show("banked", insn.is('R') ? "spsr" + name.substring(name.indexOf('_')) : name);
        return sysm;
    }

    private static void readBanked(Insn insn) {
        int sysm = banked(insn);
        int rd = insn.target('d').index();
        boolean spsr = insn.is('R');
        insn.system(core -> core.readBanked(rd, sysm, spsr));
    }

    private static void writeBanked(Insn insn) {
        int sysm = banked(insn);
        Expr value = insn.get('n');
        boolean spsr = insn.is('R');
        insn.system((core, slots) -> core.writeBanked(value.evaluate(slots), sysm, spsr));
    }

    private static void changeState(Insn insn) {
        boolean masks = insn.is('E');
        int flags = insn.field('f');
        int mode = insn.is('M') ? insn.field('i') : -1;
        insn.unpredictableIf(!masks && (insn.is('D') || !insn.is('M')));
        insn.toleratedIf(insn.inItBlock() || masks == (flags == 0) || (!insn.is('M') && insn.is('i')));
        String letters = (flags >= 4 ? "a" : "") + ((flags & 2) != 0 ? "i" : "") + ((flags & 1) != 0 ? "f" : "");
        String change = !masks ? "" : (insn.is('D') ? "id " : "ie ") + (flags == 0 ? "none" : letters);
        insn.show("operands", change + (mode < 0 ? "" : (masks ? ", #" : " #") + mode));
        int set = masks && insn.is('D') ? flags << 6 : 0;
        int clear = masks && !insn.is('D') ? flags << 6 : 0;
        if (mode < 0) {
            changeMasks(
                    insn,
                    Slots.STATE.or(Expr.of(set)).and(~clear),
                    (core, slots) -> core.changeState(set, clear, mode));
        } else {
            insn.system(core -> core.changeState(set, clear, mode));
        }
    }

    private static void setEndianness(Insn insn) {
        boolean big = insn.is('E');
        insn.toleratedIf(insn.inItBlock());
        insn.system(core -> core.setEndianness(big));
    }

    private static void systemRegister(Insn insn) {
        boolean wide = insn.has('u');
        boolean reads = insn.is('L');
        int rt = insn.field('t');
        int rt2 = insn.field('u');
        insn.unpredictableIf(rt2 == Slots.PC || (rt == Slots.PC && (wide || !reads)) || (wide && reads && rt == rt2));
        if (rt == Slots.PC) {
            insn.show("t", "apsr_nzcv");
        }
        int registers = 1 << rt | (wide ? 1 << rt2 : 0);
        insn.usage().writes |= reads ? registers : 0;
        insn.usage().reads |= reads ? 0 : registers;
        SystemActions.SystemRegister register = new SystemActions.SystemRegister(
                14 + insn.field('p'), insn.field('a'), insn.field('r'), insn.field('k'), insn.field('b'), wide);
        if (!reads) {
            insn.system(core -> core.writeSystemRegister(register, rt, rt2));
        } else if (rt == Slots.PC) {
            insn.system(core -> core.readSystemRegister(register, rt, rt2));
        } else if (register.isThreadPointer()) {
            // Every use of a thread-local variable reads one.
            insn.ir()
                    .performIf(
                            Slots.POINTERS_TRAPPED, cpu -> ((SystemActions) cpu).readSystemRegister(register, rt, rt2));
            insn.ir().set(new Expr.Slot(rt), register.opc2() == 2 ? Slots.USER_POINTER : Slots.THREAD_POINTER);
        } else {
            insn.ir()
                    .perform(new Effect.Reading(
                            cpu -> ((SystemActions) cpu).readSystemRegister(register, rt, rt2),
                            cpu -> ((SystemActions) cpu).isMonotonic(register),
                            wide ? List.of(new Expr.Slot(rt), new Expr.Slot(rt2)) : List.of(new Expr.Slot(rt))));
        }
    }

    private static void debugTransfer(Insn insn) {
        insn.undefinedIf(!insn.is('P') && !insn.is('U') && !insn.is('W'));
        if (insn.is('P') || insn.is('W')) {
            Address.of(insn);
        } else {
            insn.show("address", "[" + Slots.nameOf(insn.field('n')) + "], {" + insn.field('i') + "}");
        }
        insn.system(core -> core.notModelled("LDC or STC of the debug communications channel"));
    }
}
