package hirtos.emu.arm.conformance;

import hirtos.emu.arm.cpu.Hcr;
import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Row;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.SystemActions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;

/** Draws system instructions, and ordinary ones for the exceptions that they take, with operands that make sense. */
final class SystemCases {
    /** The rows that Unicorn cannot run, and the others that exist to take an exception. */
    static final String ROWS = " (yield|wf[ie]|hvc|hlt|eret|svc|bkpt|udf|vm(rs|sr)\\S+ .*\\{r}|\\{L\\?(mrc|mrrc|ldc))";

    private static final Pattern SEMIHOSTING = Pattern.compile("svc\\w* #(171|1193046)|hlt #(60|61440)");

    /** What may leave the case, or change what the monitor relies on. Unicorn runs these. */
    private static final Pattern WILD =
            Pattern.compile("^(b(?!f|ic|kpt)|cb|tb|it|cps|m[rs][rs]|rfe|srs|setend|sev)|pc|\\^|rrx]");

    /** A write of anything to one of these does no harm, and any processor keeps every bit. */
    static final Pattern STORAGE = Pattern.compile("TPIDR...|CONTEXTIDR|H?[DI]FAR|CNT(P|V|HP)_(CVAL|CTL)");

    private final RandomGenerator random;
    private final SystemStates states;
    private final Specimens system;
    private final Specimens transfers;
    private final Specimens ordinary;
    private final Specimens accesses;
    private final Map<String, List<SystemActions.SystemRegister>> registers = new TreeMap<>();
    private final List<String> names;

    SystemCases(RandomGenerator random, boolean isR52) {
        this.random = random;
        states = new SystemStates(random, isR52);
        system = new Specimens(random, ROWS, 0);
        transfers = new Specimens(random, "L\\?mrc", 0);
        ordinary = new Specimens(random, "", 0);
        accesses = new Specimens(random, " (ld|st|\\{L\\?(ld[mr]|vld))", 0);
        for (int bits = 0; bits < 1 << 16; bits++) {
            boolean wide = bits >> 15 != 0;
            int opc1 = wide ? bits >> 7 & 15 : bits >> 11 & 7;
            SystemActions.SystemRegister register = new SystemActions.SystemRegister(
                    14 + (bits >> 14 & 1), opc1, wide ? 0 : bits >> 7 & 15, bits >> 3 & 15, wide ? 0 : bits & 7, wide);
            String name = nameOf(register);
            if (!name.isEmpty() && QemuDifferences.hasRegister(name, isR52)) {
                registers.computeIfAbsent(name, key -> new ArrayList<>()).add(register);
            }
        }
        names = List.copyOf(registers.keySet());
    }

    List<Row> rows() {
        return system.rows();
    }

    private static String nameOf(SystemActions.SystemRegister r) {
        SysReg.Instance known = SysReg.at(r);
        if (known != null) {
            return known.register().name();
        } else if (r.coprocessor() != 15 || r.opc1() != 0) {
            return "";
        }
        return switch (r.crn() << 8 | r.crm() << 4 | r.opc2()) {
            case 0x460 -> "ICC_PMR";
            case 0xC80, 0xCC0 -> "ICC_IAR";
            case 0xC82, 0xCC2 -> "ICC_HPPIR";
            case 0xCB3 -> "ICC_RPR";
            case 0xCC6, 0xCC7 -> "ICC_IGRPEN";
            default -> "";
        };
    }

    /** {@code address} is where the case will lie. */
    SystemCase next(int address) {
        while (true) {
            Optional<SystemCase> drawn = draw(address + SystemCase.PRELUDE_BYTES);
            if (drawn.isPresent()) {
                return drawn.get();
            }
        }
    }

    private Optional<SystemCase> draw(int address) {
        Specimens source = List.of(system, system, transfers, transfers, transfers, ordinary, accesses, accesses)
                .get(random.nextInt(8));
        Specimen specimen = source.next(address);
        Mode mode = states.mode();
        String text = specimen.text();
        if (specimen.isUndefined()
                || SEMIHOSTING.matcher(text).matches()
                || WILD.matcher(text).find()) {
            return Optional.empty();
        }
        Words start = states.next(specimen, mode);
        if (text.matches("m(rr?c|cr).*")) {
            return transfer(specimen, mode, start);
        } else if (text.startsWith("eret")) {
            return exceptionReturn(specimen, mode, start);
        } else if (text.startsWith("wfi")) {
            wakeOrTrap(mode, start);
        } else if (specimen.insn().usage().accesses > 0 || text.matches("(ld|st)c.*")) {
            if (specimen.insn().has('m')
                    && specimen.insn().field('m') == specimen.insn().field('n')) {
                return Optional.empty();
            }
            aimAtData(specimen.insn(), mode, start);
        }
        return Optional.of(new SystemCase(specimen, mode, "", 0, start));
    }

    /** Turns a random MRC or MCR into one for a register that exists. */
    private Optional<SystemCase> transfer(Specimen drawn, Mode mode, Words start) {
        String name = names.get(random.nextInt(names.size()));
        List<SystemActions.SystemRegister> encodings = registers.get(name);
        SystemActions.SystemRegister r = encodings.get(random.nextInt(encodings.size()));
        int rt = drawn.insn().field('t');
        int rt2 = random.nextInt(Slots.PC);
        int fields = r.wide()
                ? 0x0C40_0000 | rt2 << 16 | r.opc1() << 4
                : 0x0E00_0010 | r.opc1() << 21 | r.crn() << 16 | r.opc2() << 5;
        int word = (drawn.word() & 0xF010_F000) | fields | r.coprocessor() << 8 | r.crm();
        Insn insn = system.decode(word, drawn.pc(), drawn.it());
        if (insn.standing() != Insn.Standing.DEFINED || rt == Slots.PC) {
            return Optional.empty();
        } else if (!insn.is('L') && !STORAGE.matcher(name).matches()) {
            // A control is written with the value that it has, so that the monitor goes on working.
            int harmless = Field.SET.stream()
                    .filter(field -> field.name().equals(name))
                    .mapToInt(start::get)
                    .sum();
            start.set(Field.of(mode, rt2), 0);
            start.set(Field.of(mode, rt), harmless);
            if (mode == Mode.HYP && name.matches("HVBAR|HRMR|H?PR[BL]AR.*|HPRENR")) {
                return Optional.empty();
            } else if (name.matches("PR[BL]AR.*")) {
                start.clear(Field.SCTLR, 1);
            }
        }
        Specimen specimen =
                new Specimen(word, 4, drawn.pc(), drawn.it(), insn, insn.text().orElseThrow());
        return Optional.of(new SystemCase(specimen, mode, name, 0, start));
    }

    /** The monitor uses up Hyp mode's link register and SPSR to start a case, so there a prelude sets them again. */
    private Optional<SystemCase> exceptionReturn(Specimen specimen, Mode mode, Words start) {
        boolean thumb = random.nextBoolean();
        int target = SystemRun.LANDING + (thumb ? 4 : 0);
        int status = states.status(states.mode(), thumb, 0);
        if (!mode.hasSpsr() || (mode == Mode.HYP ? specimen.it() : Insn.advance(specimen.it())) != 0) {
            return Optional.empty();
        } else if (mode != Mode.HYP) {
            start.set(Field.of(mode, Slots.LR), target);
            start.set(Field.spsrOf(mode), status);
            return Optional.of(new SystemCase(specimen, mode, "", 0, start));
        }
        start.set(Field.R0, target);
        start.set(Field.R1, status);
        start.set(Field.ELR_HYP, start.get(Field.ELR_HYP) - SystemCase.PRELUDE_BYTES);
        // MSR ELR_hyp, R0 and MSR SPSR_fsxc, R1
        long prelude = specimen.isThumb() ? 0x8F00_F391_8E30_F380L : 0xE16F_F001_E12E_F300L;
        return Optional.of(new SystemCase(specimen, mode, "", prelude, start));
    }

    private void wakeOrTrap(Mode mode, Words start) {
        if (mode == Mode.HYP || random.nextBoolean()) {
            start.set(Field.PENDING, 2);
        } else {
            start.add(Field.HCR, Hcr.TWI);
        }
    }

    private void aimAtData(Insn insn, Mode mode, Words start) {
        if (insn.has('m') && insn.field('m') != Slots.PC) {
            start.set(Field.of(mode, insn.field('m')), 0);
        }
        int base = insn.has('n') ? insn.field('n') : Slots.SP;

        start.set(Field.of(mode, base), SystemRun.DATA + (random.nextInt(512) & -1 << random.nextInt(5)));
    }
}
