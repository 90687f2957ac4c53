package hirtos.emu.arm.conformance;

import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.decode.Encoding;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where Unicorn is not meant to behave as a Cortex-R52 does, each case with its reason. */
final class UnicornDifferences {
    private static final Pattern SYSTEM = Pattern.compile("^(wf[ie]|yield|hvc|hlt|eret|\\{L\\?(mr+c|ldc))|banked");
    private static final Pattern ALIGNED =
            Pattern.compile("^(ldm|stm|push|pop|ldrd|strd|srs|rfe|lda|stl|ldrex|strex|v|f)");

    /** What Unicorn has and the R52 has not. */
    private static final List<Encoding> EXTENSIONS = Stream.of(
                    "1111 0011 1-11 --00 ---- 0011 ---0 ----", // AES
                    "1111 0011 1-11 --01 ---- 0010 11-0 ----", // SHA1H
                    "1111 0011 1-11 --10 ---- 0011 1--0 ----", // SHA1SU1 and SHA256SU0
                    "1111 001- 0--- ---- ---- 1100 -1-0 ----", // The rest of SHA
                    "1111 0010 1-10 ---- ---- 1110 -0-0 ----", // VMULL.P64
                    "1111 0011 0--- ---- ---- 1011 ---1 ----", // VQRDMLAH
                    "1111 0011 0--- ---- ---- 1100 ---1 ----", // VQRDMLSH
                    "1111 001- 1-ss ---- ---- 111- -1-0 ---- s!=3", // Both, by a scalar
                    "1111 110- ---- ---- ---- 1-0- ---- ----", // Complex numbers, dot products and VFMAL
                    "1111 1110 ---- ---- ---- 1-0- ---- ----", // The same, by a scalar
                    "---- 1110 1-11 1001 ---- 1011 11-0 ----", // VJCVT
                    "1111 0101 0111 ---- ---- ---- 0111 ----", // SB
                    "1111 0011 1011 ---- 10-0 ---- 0111 ----") // SB in T32
            .map(Encoding::new)
            .toList();

    private static final Encoding T32_STORE_AT_PC = new Encoding("1111 1000 ---0 1111 ---- ---- ---- ----");

    private static final Pattern FROM_FIXED_POINT = Pattern.compile("^vcvt\\w*\\.f(32|64)\\.[su].*#");
    private static final int ROUNDING_MODE = 3 << 22;
    private static final int LEN_AND_STRIDE = 0x37 << 16;

    private UnicornDifferences() {}

    /** Unicorn keeps the FPSCR's Len and Stride, which an Armv8 processor need not. */
    static void clearAbsentBits(int[] registers) {
        registers[Trial.FPSCR] &= ~LEN_AND_STRIDE;
    }

    /** Why a trial is not worth running. */
    static Optional<String> before(Trial trial) {
        if (SYSTEM.matcher(trial.specimen().insn().row().syntax()).find()) {
            return Optional.of("needs EL2, a system register, a debugger or a scheduler");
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
        if (ours.ending() == Trial.Ending.OTHER) {
            return Optional.of("needs processor modes");
        }
        if (ours.ending() == Trial.Ending.ALIGNMENT_FAULT
                && ALIGNED.matcher(specimen.text()).find()) {
            return Optional.of("Unicorn lacks most alignment checks");
        }
        return Optional.empty();
    }

    private static Optional<String> ofUndefined(Trial trial) {
        Specimen specimen = trial.specimen();
        if (!trial.passesCondition() || (!specimen.isThumb() && !trial.passes(specimen.word() >>> 28))) {
            return Optional.of("an UNDEFINED instruction that fails its condition may trap or not");
        } else if (EXTENSIONS.stream()
                .anyMatch(encoding -> encoding.matches(specimen.insn().word()))) {
            return Optional.of("the R52 has no cryptography, and nothing later than Armv8.0");
        } else if (specimen.isThumb() && T32_STORE_AT_PC.matches(specimen.word())) {
            return Optional.of("Unicorn lets a T32 store have the PC as its base");
        }
        return Optional.empty();
    }
}
