package hirtos.emu.arm.conformance;

import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.decode.Encoding;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where Unicorn is not meant to behave as a Cortex-R52 does, each case with its reason. */
final class UnicornDifferences {
    private static final Pattern SYSTEM =
            Pattern.compile("wf[ie]|yield|hvc|hlt|eret|mr+c|mcr|ldc|stc|vm(rs|sr)(?!.*fpscr)|svc\\w* #(171|1193046)$");
    private static final Pattern RETURN = Pattern.compile("rfe|ldm.*pc}\\^|[a-z]{3}s(\\w\\w)? pc,");
    private static final Pattern KNOWN_RETURN = Pattern.compile("rfe|ldm|sub|mov|ls[lr]|asr|ror|rrx");
    private static final Pattern ALIGNED =
            Pattern.compile("^(ldm|stm|push|pop|ldrd|strd|srs|rfe|lda|stl|ldrex|strex|v|f)");

    /** What Unicorn has and the R52 has not. */
    private static final List<Encoding> EXTENSIONS = Stream.of(
                    "1111 0011 1-11 --00 ---- 0011 ---0 ----", // AES
                    "1111 0011 1-11 --01 ---- 0010 1--0 ----", // SHA1H
                    "1111 0011 1-11 --10 ---- 0011 1--0 ----", // SHA1SU1 and SHA256SU0
                    "1111 001- 0--- ---- ---- 1100 -1-0 ----", // The rest of SHA
                    "1111 0010 1-10 ---- ---- 1110 -0-0 ----", // VMULL.P64
                    "1111 0011 0--- ---- ---- 1011 ---1 ----", // VQRDMLAH
                    "1111 0011 0--- ---- ---- 1100 ---1 ----", // VQRDMLSH
                    "1111 001- 1-ss ---- ---- 111- -1-0 ---- s!=3", // Both, by a scalar
                    "1111 110- ---- ---- ---- 1-0- ---- ----", // Complex numbers, dot products and VFMAL
                    "1111 1110 ---- ---- ---- 1-0- ---- ----", // The same, by a scalar
                    "---- 1110 1-11 1001 ---- 1011 11-0 ----", // VJCVT
                    "---- 0001 0110 ---- ---- ---- 0111 ----", // SMC
                    "1111 0111 1111 ---- 1000 ---- ---- ----", // SMC in T32
                    "1111 0101 0111 ---- ---- ---- 0111 ----", // SB
                    "1111 0011 1011 ---- 10-0 ---- 0111 ----") // SB in T32
            .map(Encoding::new)
            .toList();

    private static final List<Encoding> OVERLOOKED = Stream.of(
                    "1111 1000 ---0 1111 ---- ---- ---- ----", // A T32 store with the PC as its base
                    "1111 0011 0-1- ---- ---- 1101 ---1 ----", // Beside VMUL.F32
                    "---- 0001 0-00 ---- ---- ---- 1001 ----", // SWP, which Armv8 dropped
                    "---- 110- ---- ---- ---- 111- ---- ----", // LDC and STC of system registers
                    "---- 1110 ---- ---- ---- 111- ---0 ----", // CDP
                    "1111 0011 1-ss ---- ---- 1--1 -0-0 ---- s!=3") // An unsigned VQDMLAL, VQDMLSL or VQDMULL
            .map(Encoding::new)
            .toList();

    private static final Pattern FROM_FIXED_POINT = Pattern.compile("^vcvt\\w*\\.f(32|64)\\.[su].*#");
    private static final int ROUNDING_MODE = 3 << 22;
    private static final int LATER_STATUS = 0xF << 21;
    private static final int IT_MASK = 0x0600_0C00;
    private static final int LEN_AND_STRIDE = 0x37 << 16;

    private UnicornDifferences() {}

    /**
     * Clears what means nothing on an R52: the status bits of Jazelle and of later architectures, IT bits outside an IT
     * block, the SPSR of a mode that has none, and the FPSCR's Len and Stride.
     */
    static void clearAbsentBits(int[] registers) {
        int cpsr = registers[Trial.CPSR];
        boolean inBlock = (cpsr & Psr.T) != 0 && (cpsr & IT_MASK) != 0;
        registers[Trial.CPSR] &= ~(LATER_STATUS | (inBlock ? 0 : Psr.IT));
        registers[Trial.SPSR] &= hasSpsr(cpsr) ? ~LATER_STATUS : 0;
        registers[Trial.FPSCR] &= ~LEN_AND_STRIDE;
    }

    private static boolean hasSpsr(int cpsr) {
        Mode mode = Mode.of(cpsr);
        return mode != null && mode.hasSpsr();
    }

    /** Why a trial is not worth running. */
    static Optional<String> before(Trial trial) {
        if (SYSTEM.matcher(trial.specimen().text()).lookingAt()) {
            return Optional.of("needs EL2, a system register, a debugger or a scheduler");
        }
        return Optional.empty();
    }

    private static Optional<String> ofStatus(Trial trial, Trial.Result ours, Trial.Result theirs) {
        Specimen specimen = trial.specimen();
        String text = specimen.text();
        boolean returns = RETURN.matcher(text).lookingAt();
        boolean needsSpsr = (returns && !text.startsWith("rfe")) || text.matches("srs.*|.*\\^|.*spsr.*");
        boolean banked = specimen.insn().row().syntax().contains("{banked}");
        Mode named = Mode.of(specimen.insn().field('i'));
        if ((needsSpsr && !hasSpsr(trial.registers()[Trial.CPSR]))
                || (returns && Insn.advance(specimen.it()) != 0)
                || (text.startsWith("srs") && (named == null || named == Mode.HYP))
                || (banked && theirs.ending() == Trial.Ending.UNDEFINED)) {
            return Optional.of("UNPREDICTABLE in this mode or state");
        } else if (returns && !KNOWN_RETURN.matcher(text).lookingAt()) {
            return Optional.of("of the data-processing exception returns, Unicorn has only SUBS and MOVS");
        } else if (specimen.it() != 0 && (banked || text.startsWith("srs"))) {
            return Optional.of("Unicorn does not advance an IT block at SRS or a banked MRS or MSR");
        } else if (text.matches("msr\\w* cpsr_f?s?x.*")
                && Mode.of(trial.registers()[Trial.CPSR]) == Mode.USER
                && (ours.registers()[Trial.CPSR] ^ theirs.registers()[Trial.CPSR]) == Psr.E) {
            return Optional.of("Unicorn does not let MSR change the byte order in User mode");
        }
        return Optional.empty();
    }

    /** Why two results may differ. */
    static Optional<String> after(Trial trial, Trial.Result ours, Trial.Result theirs) {
        Specimen specimen = trial.specimen();
        if (specimen.isUndefined() || specimen.text().startsWith("udf")) {
            return ofUndefined(trial);
        }
        if (FROM_FIXED_POINT.matcher(specimen.text()).find() && (trial.registers()[Trial.FPSCR] & ROUNDING_MODE) != 0) {
            return Optional.of("Unicorn's conversion from fixed point obeys the FPSCR, but must round to nearest");
        }
        if (specimen.text().startsWith("isb") && Insn.advance(specimen.it()) != 0) {
            return Optional.of("Unicorn ends an IT block at an ISB");
        }

        if (ours.ending() == Trial.Ending.ALIGNMENT_FAULT
                && ALIGNED.matcher(specimen.text()).find()) {
            return Optional.of("Unicorn lacks most alignment checks");
        }
        if (ours.ending() == Trial.Ending.BUS_FAULT && specimen.text().matches("st[rl]ex.*")) {
            return Optional.of("a store-exclusive that fails may abort or not");
        }
        return ofStatus(trial, ours, theirs);
    }

    private static Optional<String> ofUndefined(Trial trial) {
        Specimen specimen = trial.specimen();
        if (!trial.passesCondition() || (!specimen.isThumb() && !trial.passes(specimen.word() >>> 28))) {
            return Optional.of("an UNDEFINED instruction that fails its condition may trap or not");
        } else if (EXTENSIONS.stream()
                .anyMatch(encoding -> encoding.matches(specimen.insn().word()))) {
            return Optional.of("the R52 has no cryptography, no EL3, and nothing later than Armv8.0");
        } else if (OVERLOOKED.stream()
                .anyMatch(encoding -> encoding.matches(specimen.insn().word()))) {
            return Optional.of("Unicorn runs a word that the manual leaves unallocated");
        }
        return Optional.empty();
    }
}
