package hirtos.emu.arm.conformance;

import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.isa.Slots;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;

/** The words that {@code system_monitor.S} sets before a case, or records after it. */
enum Field {
    // spotless:off
    PENDING, CNTP_CVAL_HIGH, CNTV_CVAL_HIGH, CNTHP_CVAL_HIGH, CNTP_CTL, CNTV_CTL, CNTHP_CTL,
    MAIR0, HMAIR0, PRBAR0, PRLAR0, PRBAR1, PRLAR1, PRBAR2, PRLAR2, HPRBAR0, HPRLAR0, HPRBAR1, HPRLAR1, HPRBAR2, HPRLAR2,
    FPEXC, VBAR, SCTLR, CPACR, CNTKCTL, PMUSERENR, ICH_HCR, CNTHCTL, HDCR, HCPTR, HSTR, HCR, HSCTLR,
    ELR_HYP, SPSR_HYP,
    SP_USR, R8_FIQ, R9_FIQ, R10_FIQ, R11_FIQ, R12_FIQ, SP_FIQ, LR_FIQ, SPSR_FIQ, SP_IRQ, LR_IRQ, SPSR_IRQ,
    SP_SVC, LR_SVC, SPSR_SVC, SP_ABT, LR_ABT, SPSR_ABT, SP_UND, LR_UND, SPSR_UND,
    SP_HYP, LR_USR, R0, R1, R2, R3, R4, R5, R6, R7, R8, R9, R10, R11, R12,
    VECTOR, HSR, HDFAR, HIFAR, DFSR, DFAR, IFSR, IFAR;
    // spotless:on

    /** In the order of a case. */
    static final List<Field> SET = span(PENDING, R12);

    /** In the order of a result. */
    static final List<Field> RECORDED = Stream.of(
                    span(R0, R12),
                    span(SP_HYP, LR_USR),
                    span(SP_USR, SPSR_UND),
                    List.of(VECTOR, ELR_HYP, SPSR_HYP),
                    span(HSR, IFAR),
                    span(CNTP_CTL, CNTHP_CTL),
                    List.of(FPEXC, PENDING))
            .flatMap(List::stream)
            .toList();

    static List<Field> span(Field first, Field last) {
        return List.copyOf(EnumSet.range(first, last));
    }

    /** R0 to R14, as {@code mode} sees them. */
    static Field of(Mode mode, int register) {
        if (register < Slots.SP) {
            return valueOf("R" + register + (mode == Mode.FIQ && register >= 8 ? "_FIQ" : ""));
        }
        boolean own = mode.hasSpsr() && (register == Slots.SP || mode != Mode.HYP);
        return valueOf((register == Slots.SP ? "SP_" : "LR_") + (own ? suffix(mode) : "USR"));
    }

    static Field spsrOf(Mode mode) {
        return valueOf("SPSR_" + suffix(mode));
    }

    private static String suffix(Mode mode) {
        return switch (mode) {
            case SUPERVISOR -> "SVC";
            case ABORT -> "ABT";
            case UNDEFINED -> "UND";
            default -> mode.name();
        };
    }

    boolean isSpsr() {
        return name().startsWith("SPSR");
    }
}
