package hirtos.emu.arm.conformance;

import hirtos.emu.arm.cpu.Hcr;
import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.cpu.Syndrome;
import hirtos.emu.arm.isa.Insn;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How the two results of a case differ, and whether QEMU is known not to behave as a Cortex-R52 does there. */
record QemuDifferences(SystemCase one, Words ours, Words theirs, boolean isR52) {
    private static final Pattern ONLY_R52 = Pattern.compile("IMP_.*|H?PR(SELR|[BL]AR.*|ENR)|H?MPUIR|VSCTLR|CPUACTLR");

    /** QEMU lacks these, or has another number of them. */
    private static final Pattern ABSENT = Pattern.compile("DBG(?!DIDR|D[RS]AR|DCCINT|DSCREXT|VCR|OS[LD]).*"
            + "|TLBIH?|TLBTR|RVBAR|HRMR|PMCCNTR_64|PM(X?EV).*|IMP_CDBG.*");

    /** What these hold depends on the time or on how the processor was built. QEMU's HCR has AArch64's RW bit. */
    private static final Pattern OWN_VALUE =
            Pattern.compile("CNT.*(CT|TVAL)|DBG.*|PM.*|IMP_.*|H?PF?AR.*|ID_DFR0|TCMTR|MIDR_ALIAS|HCR");

    private static final int TRAP_TO_HYP = 0x14;
    private static final int CPACR_ASEDIS = 1 << 31;
    private static final int HCPTR_TASE = 1 << 15;
    private static final int HDCR_TPMCR = 1 << 5;
    private static final int SCTLR_CP15BEN = 1 << 5;
    private static final int FPEXC_EN = 1 << 30;
    private static final int FPEXC_RES1 = 0x700;
    private static final int HDCR_TPM = 1 << 6;
    private static final int HSR_SIMD = 0x2A;
    private static final int HSR_LENGTH = 1 << 25;
    private static final int HSR_TRANSFER = 0x7FF << 14;

    static boolean hasRegister(String name, boolean isR52) {
        return !ABSENT.matcher(name).matches()
                && (isR52 || !ONLY_R52.matcher(name).matches());
    }

    /** The fields that differ, once the bits that cannot be compared are taken out. */
    List<Field> fields() {
        normalise(ours);
        normalise(theirs);
        List<Field> open = hasKnownValue() ? List.of() : one.written();
        return Field.RECORDED.stream()
                .filter(field -> ours.get(field) != theirs.get(field) && !open.contains(field))
                .toList();
    }

    boolean wasInterrupted() {
        return ours.get(Field.VECTOR) > TRAP_TO_HYP;
    }

    /** What ordinary instructions compute is for the comparison with Unicorn. */
    private boolean hasKnownValue() {
        String name = one.register();
        if (name.isEmpty()) {
            return isR52 && one.is("vmrs.*(fpsid|mvfr)");
        }
        return isR52
                ? !OWN_VALUE.matcher(name).matches()
                : SystemCases.STORAGE.matcher(name).matches() || name.matches("ICC_.*|ISR");
    }

    private void normalise(Words result) {
        result.clear(Field.FPEXC, FPEXC_RES1);
        switch (result.exceptionClass()) {
            // QEMU does not tell Advanced SIMD from floating point.
            case Syndrome.FLOATING_POINT ->
                result.clear(Field.HSR, (result.get(Field.HSR) & HSR_SIMD) == HSR_SIMD ? HSR_SIMD : 0);
            // QEMU describes the transfer for a first-stage abort too.
            case Syndrome.DATA_ABORT, Syndrome.DATA_ABORT + 1 -> {
                if (one.mode() == Mode.HYP || !one.hcr(Hcr.VM) || one.hcr(Hcr.TGE)) {
                    result.clear(Field.HSR, HSR_TRANSFER);
                    result.add(Field.HSR, HSR_LENGTH);
                }
            }
            default -> {}
        }
        // Where no MPU region matches, or two do, QEMU reports a permission fault for a translation fault.
        for (Field status : List.of(Field.DFSR, Field.HSR)) {
            boolean abort = status == Field.DFSR || result.exceptionClass() >= Syndrome.DATA_ABORT;
            if (abort && (result.get(status) & 0x3F) == Syndrome.TRANSLATION_FAULT) {
                result.add(status, Syndrome.PERMISSION_FAULT);
            }
        }
    }

    /** Why the results may differ. */
    Optional<String> reason() {
        return ofInstruction().or(this::ofFloatingPoint).or(this::ofRegister).or(this::ofMemory);
    }

    private Optional<String> ofInstruction() {
        boolean onlyItState = fields().stream()
                .allMatch(field -> field.isSpsr() && ((ours.get(field) ^ theirs.get(field)) & ~Psr.IT) == 0);
        if (onlyItState && (one.specimen().it() & 15) == 8) {
            return Optional.of("QEMU leaves the IT state behind after a system instruction that ends its block");
        } else if (onlyItState && one.is("wfi") && one.specimen().it() != 0) {
            return Optional.of("QEMU advances the IT state before it traps a WFI");
        } else if (one.is("eret") && one.hcr(Hcr.TGE) && ours.has(Field.SPSR_HYP, Psr.IL)) {
            return Optional.of("QEMU allows a return to EL1 under HCR.TGE");
        } else if (one.is("wfi") && one.hcr(Hcr.VA | Hcr.VI | Hcr.VF)) {
            return Optional.of("QEMU's WFI ends for a virtual interrupt that is not enabled");
        } else if (one.is("wfi") && one.mode() == Mode.USER && isUndefinedHere()) {
            return Optional.of("QEMU reports a WFI that the SCTLR forbids as trapped, not as UNDEFINED");
        }
        return Optional.empty();
    }

    private Optional<String> ofFloatingPoint() {
        if (!one.is("[vf]")) {
            return Optional.empty();
        } else if ((one.start().has(Field.CPACR, CPACR_ASEDIS) && isUndefinedHere())
                || (one.start().has(Field.HCPTR, HCPTR_TASE) && ours.exceptionClass() == Syndrome.FLOATING_POINT)) {
            return Optional.of("QEMU lacks CPACR.ASEDIS and HCPTR.TASE");
        } else if (!one.start().has(Field.FPEXC, FPEXC_EN) && theirs.exceptionClass() == Syndrome.FLOATING_POINT) {
            return Optional.of("QEMU looks at the HCPTR before FPEXC.EN");
        }
        return Optional.empty();
    }

    private Optional<String> ofRegister() {
        String name = one.register();
        if (name.isEmpty()) {
            return Optional.empty();
        } else if (name.startsWith("CP15") && isUndefinedHere() && !hasBarriers()) {
            return Optional.of("QEMU lacks SCTLR.CP15BEN");
        } else if ((name.equals("PMCR") && one.start().has(Field.HDCR, HDCR_TPMCR))
                || (name.matches("PMSELR|PMSWINC|PMCCNTR")
                        && one.mode() == Mode.USER
                        && one.start().has(Field.HDCR, HDCR_TPM))) {
            return Optional.of("QEMU lacks HDCR.TPMCR, and lets the PMUSERENR override HDCR.TPM");
        } else if (name.equals("CNTPCT") && one.mode() == Mode.USER && !isR52) {
            return Optional.of("QEMU 7 traps EL0's read of the counter by the wrong bit of the CNTHCTL");
        } else if (name.equals("MPUIR") && one.hcr(Hcr.TID1)) {
            return Optional.of("QEMU's HCR.TID1 leaves out the MPUIR");
        } else if (one.mode() == Mode.USER && one.hcr(Hcr.TGE) && isUndefinedHere()) {
            return Optional.of("under HCR.TGE, QEMU reports what EL0 may not do as trapped, not as UNDEFINED");
        } else if (isTrappedByHstr() && (one.mode() == Mode.USER || (!isR52 && isUndefined(theirs)))) {
            return Optional.of("the HSTR may or may not trap EL0, and QEMU 7 puts UNDEFINED before it");
        }
        return Optional.empty();
    }

    private Optional<String> ofMemory() {
        if (one.mode() == Mode.HYP && one.is("(ld|st)rs?[bh]?t")) {
            return Optional.of("UNPREDICTABLE in Hyp mode");
        } else if (one.is("st[rl]ex")) {
            return Optional.of("QEMU makes no check for a store-exclusive that fails");
        } else if (one.is("v(ld|st).*:256")) {
            return Optional.of("QEMU checks an alignment of 256 bits as 128");
        } else if (one.hcr(Hcr.TGE) && one.mode() == Mode.USER && one.start().has(Field.SCTLR, 1)) {
            return Optional.of("QEMU leaves the EL1 MPU on under HCR.TGE");
        } else if (isR52 && faultsAtGranule(Field.DFAR, Field.HDFAR)) {
            return Optional.of("QEMU's MPU looks only at the first byte of an access that straddles two granules");
        }
        return Optional.empty();
    }

    private boolean faultsAtGranule(Field... addresses) {
        return Stream.of(addresses)
                .anyMatch(field -> ours.get(field) != 0
                        && ours.get(field) % SystemStates.GRANULE == 0
                        && ours.get(field) != theirs.get(field));
    }

    private boolean hasBarriers() {
        return one.start().has(Field.SCTLR, SCTLR_CP15BEN);
    }

    private boolean isTrappedByHstr() {
        Insn insn = one.specimen().insn();
        return one.mode() != Mode.HYP
                && insn.is('p')
                && one.start().has(Field.HSTR, 1 << insn.field(insn.has('u') ? 'k' : 'r'));
    }

    private boolean isUndefinedHere() {
        return isUndefined(ours);
    }

    /** Whether it was the instruction that was UNDEFINED, and not the HLT after it. */
    private boolean isUndefined(Words result) {
        int address = one.specimen().pc() & ~1;
        return result.get(Field.LR_UND) == address + (one.specimen().isThumb() ? 2 : 4)
                || (result.get(Field.ELR_HYP) == address && result.exceptionClass() == Syndrome.UNKNOWN);
    }
}
