package hirtos.emu.arm.cpu;

import static hirtos.emu.arm.cpu.Guard.AUXILIARY;
import static hirtos.emu.arm.cpu.Guard.BARRIER;
import static hirtos.emu.arm.cpu.Guard.BY_SET_AND_WAY;
import static hirtos.emu.arm.cpu.Guard.CACHE_ID;
import static hirtos.emu.arm.cpu.Guard.DEBUG;
import static hirtos.emu.arm.cpu.Guard.DEBUG_POWER;
import static hirtos.emu.arm.cpu.Guard.DEBUG_ROM;
import static hirtos.emu.arm.cpu.Guard.FEATURE_ID;
import static hirtos.emu.arm.cpu.Guard.FLOAT_CONTROL;
import static hirtos.emu.arm.cpu.Guard.FLOAT_ID;
import static hirtos.emu.arm.cpu.Guard.FREE;
import static hirtos.emu.arm.cpu.Guard.FREQUENCY;
import static hirtos.emu.arm.cpu.Guard.MEMORY_CONTROL;
import static hirtos.emu.arm.cpu.Guard.MONITORS;
import static hirtos.emu.arm.cpu.Guard.PART_ID;
import static hirtos.emu.arm.cpu.Guard.PHYSICAL_COUNT;
import static hirtos.emu.arm.cpu.Guard.PHYSICAL_TIMER;
import static hirtos.emu.arm.cpu.Guard.TO_COHERENCY;
import static hirtos.emu.arm.cpu.Guard.TO_UNIFICATION;
import static hirtos.emu.arm.cpu.Guard.VENDOR;
import static hirtos.emu.arm.cpu.Guard.VIRTUAL_COUNT;
import static hirtos.emu.arm.cpu.Guard.VIRTUAL_TIMER;
import static hirtos.emu.arm.cpu.SysReg.Home.MPU;
import static hirtos.emu.arm.cpu.SysReg.Home.PLAIN;
import static hirtos.emu.arm.cpu.SysReg.Home.PMU;
import static hirtos.emu.arm.cpu.SysReg.Home.TIMER;
import static hirtos.emu.arm.cpu.SysReg.Home.UNMODELLED;
import static hirtos.emu.arm.cpu.SysReg.Rights.BOTH_0;
import static hirtos.emu.arm.cpu.SysReg.Rights.BOTH_1;
import static hirtos.emu.arm.cpu.SysReg.Rights.BOTH_2;
import static hirtos.emu.arm.cpu.SysReg.Rights.READ_0;
import static hirtos.emu.arm.cpu.SysReg.Rights.READ_0_WRITE_1;
import static hirtos.emu.arm.cpu.SysReg.Rights.READ_0_WRITE_2;
import static hirtos.emu.arm.cpu.SysReg.Rights.READ_1;
import static hirtos.emu.arm.cpu.SysReg.Rights.READ_2;
import static hirtos.emu.arm.cpu.SysReg.Rights.WRITE_0;
import static hirtos.emu.arm.cpu.SysReg.Rights.WRITE_1;
import static hirtos.emu.arm.cpu.SysReg.Rights.WRITE_2;

import hirtos.emu.arm.isa.SystemActions;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The R52's system registers and operations, other than the GIC's. Any encoding that is not here is UNDEFINED. */
public enum SysReg {
    // spotless:off
    // Identification, with the values of r1p3. Those given as 0 here may depend on the board.
    MIDR(p15(0, 0, 0, 0), READ_1, FREE, 0x411F_D133, 0),
    CTR(p15(0, 0, 0, 1), READ_1, CACHE_ID, 0x8144_C004, 0),
    TCMTR(p15(0, 0, 0, 2), READ_1, PART_ID, 0, 0),
    TLBTR(p15(0, 0, 0, 3), READ_1, PART_ID, 0, 0),
    MPUIR(p15(0, 0, 0, 4), READ_1, PART_ID, 0, 0),
    MPIDR(p15(0, 0, 0, 5), READ_1, FREE, 0, 0),
    REVIDR(p15(0, 0, 0, 6), READ_1, PART_ID, 0, 0),
    MIDR_ALIAS(p15(0, 0, 0, 7), READ_1, FREE, 0x411F_D133, 0),
    ID_PFR0(p15(0, 0, 1, 0), READ_1, FEATURE_ID, 0x0000_0131, 0),
    ID_PFR1(p15(0, 0, 1, 1), READ_1, FEATURE_ID, 0x1011_1001, 0),
    ID_DFR0(p15(0, 0, 1, 2), READ_1, FEATURE_ID, 0x0301_0006, 0),
    ID_AFR0(p15(0, 0, 1, 3), READ_1, FEATURE_ID, 0, 0),
    ID_MMFR0(p15(0, 0, 1, 4), READ_1, FEATURE_ID, 0x0021_1040, 0),
    ID_MMFR1(p15(0, 0, 1, 5), READ_1, FEATURE_ID, 0x4000_0000, 0),
    ID_MMFR2(p15(0, 0, 1, 6), READ_1, FEATURE_ID, 0x0120_0000, 0),
    ID_MMFR3(p15(0, 0, 1, 7), READ_1, FEATURE_ID, 0xF010_2211, 0),
    ID_ISAR0(p15(0, 0, 2, 0), READ_1, FEATURE_ID, 0x0210_1110, 0),
    ID_ISAR1(p15(0, 0, 2, 1), READ_1, FEATURE_ID, 0x1311_2111, 0),
    ID_ISAR2(p15(0, 0, 2, 2), READ_1, FEATURE_ID, 0x2123_2142, 0),
    ID_ISAR3(p15(0, 0, 2, 3), READ_1, FEATURE_ID, 0x0111_2131, 0),
    ID_ISAR4(p15(0, 0, 2, 4), READ_1, FEATURE_ID, 0x0001_0142, 0),
    ID_ISAR5(p15(0, 0, 2, 5), READ_1, FEATURE_ID, 0x0001_0001, 0),
    ID_MMFR4(p15(0, 0, 2, 6), READ_1, FEATURE_ID, 0x0000_0010, 0),
    ID_RESERVED(p15(0, 0, 2, 7), READ_1, FEATURE_ID, 0, 0),
    CCSIDR(p15(1, 0, 0, 0), READ_1, CACHE_ID, 0, 0),
    CLIDR(p15(1, 0, 0, 1), READ_1, CACHE_ID, 0x0900_0003, 0),
    AIDR(p15(1, 0, 0, 7), READ_1, PART_ID, 0, 0),
    CSSELR(p15(2, 0, 0, 0), BOTH_1, CACHE_ID, 0, 0xF),
    VPIDR(p15(4, 0, 0, 0), BOTH_2, FREE, 0x411F_D133, -1),
    HMPUIR(p15(4, 0, 0, 4), READ_2, FREE, 0, 0),
    VMPIDR(p15(4, 0, 0, 5), BOTH_2, FREE, 0, -1),

    // Floating point
    FPSID(vfp(0), BOTH_1, FLOAT_ID, 0x4103_4023, 0),
    MVFR2(vfp(5), READ_1, FEATURE_ID, 0x0000_0043, 0),
    MVFR1(vfp(6), READ_1, FEATURE_ID, 0x1211_1111, 0),
    MVFR0(vfp(7), READ_1, FEATURE_ID, 0x1011_0222, 0),
    FPEXC(vfp(8), BOTH_1, FREE, 0x0000_0700, 0x4000_0000),

    // Control
    SCTLR(p15(0, 1, 0, 0), BOTH_1, MEMORY_CONTROL, 0x30C5_0838, 0x421F_11A7),
    ACTLR(p15(0, 1, 0, 1), BOTH_1, AUXILIARY, 0, 0),
    CPACR(p15(0, 1, 0, 2), BOTH_1, FLOAT_CONTROL, 0, 0x80F0_0000),
    ACTLR2(p15(0, 1, 0, 3), BOTH_1, AUXILIARY, 0, 0),
    NSACR(p15(0, 1, 1, 2), READ_1, FREE, 0x0000_0C00, 0),
    HSCTLR(p15(4, 1, 0, 0), BOTH_2, FREE, 0x30C5_0838, 0x422A_11A7),
    HACTLR(p15(4, 1, 0, 1), BOTH_2, FREE, 0, 0xB783),
    HACTLR2(p15(4, 1, 0, 3), BOTH_2, FREE, 0, 0),
    HCR(p15(4, 1, 1, 0), BOTH_2, FREE, 0x0000_0002, 0x6DF7_FFF9),
    HDCR(p15(4, 1, 1, 1), BOTH_2, FREE, Pmu.COUNTERS, 0x0002_0FFF),
    HCPTR(p15(4, 1, 1, 2), BOTH_2, FREE, 0x0000_33FF, 0x8000_8C00),
    HSTR(p15(4, 1, 1, 3), BOTH_2, FREE, 0, 0xBFEF),
    HCR2(p15(4, 1, 1, 4), BOTH_2, FREE, 0, 0),
    HACR(p15(4, 1, 1, 7), BOTH_2, FREE, 0, 0),
    VSCTLR(p15(4, 2, 0, 0), BOTH_2, FREE, 0, 0x00FF_0006),

    // Exceptions
    DFSR(p15(0, 5, 0, 0), BOTH_1, MEMORY_CONTROL, 0, 0x0001_3A3F),
    IFSR(p15(0, 5, 0, 1), BOTH_1, MEMORY_CONTROL, 0, 0x0001_123F),
    ADFSR(p15(0, 5, 1, 0), BOTH_1, MEMORY_CONTROL, 0, 0),
    AIFSR(p15(0, 5, 1, 1), BOTH_1, MEMORY_CONTROL, 0, 0),
    HADFSR(p15(4, 5, 1, 0), BOTH_2, FREE, 0, 0),
    HAIFSR(p15(4, 5, 1, 1), BOTH_2, FREE, 0, 0),
    HSR(p15(4, 5, 2, 0), BOTH_2, FREE, 0, -1),
    DFAR(p15(0, 6, 0, 0), BOTH_1, MEMORY_CONTROL, 0, -1),
    IFAR(p15(0, 6, 0, 2), BOTH_1, MEMORY_CONTROL, 0, -1),
    HDFAR(p15(4, 6, 0, 0), BOTH_2, FREE, 0, -1),
    HIFAR(p15(4, 6, 0, 2), BOTH_2, FREE, 0, -1),
    HPFAR(p15(4, 6, 0, 4), BOTH_2, FREE, 0, ~0xF),
    VBAR(p15(0, 12, 0, 0), BOTH_1, FREE, 0, ~0x1F),
    RVBAR(p15(0, 12, 0, 1), READ_2, FREE, 0, 0),
    ISR(p15(0, 12, 1, 0), READ_1, FREE, 0, 0),
    HVBAR(p15(4, 12, 0, 0), BOTH_2, FREE, 0, ~0x1F),
    HRMR(p15(4, 12, 0, 2), BOTH_2, FREE, UNMODELLED),

    // The MPUs
    PRSELR(p15(0, 6, 2, 1), BOTH_1, MEMORY_CONTROL, 0, 0x1F),
    PRBAR(p15(0, 6, 3, 0), BOTH_1, MEMORY_CONTROL, MPU),
    PRLAR(p15(0, 6, 3, 1), BOTH_1, MEMORY_CONTROL, MPU),
    PRBAR_N(p15(0, 6, 8, 0), BOTH_1, MEMORY_CONTROL, MPU),
    PRLAR_N(p15(0, 6, 8, 1), BOTH_1, MEMORY_CONTROL, MPU),
    HPRENR(p15(4, 6, 1, 1), BOTH_2, FREE, MPU),
    HPRSELR(p15(4, 6, 2, 1), BOTH_2, FREE, 0, 0x1F),
    HPRBAR(p15(4, 6, 3, 0), BOTH_2, FREE, MPU),
    HPRLAR(p15(4, 6, 3, 1), BOTH_2, FREE, MPU),
    HPRBAR_N(p15(4, 6, 8, 0), BOTH_2, FREE, MPU),
    HPRLAR_N(p15(4, 6, 8, 1), BOTH_2, FREE, MPU),
    MAIR0(p15(0, 10, 2, 0), BOTH_1, MEMORY_CONTROL, 0, -1),
    MAIR1(p15(0, 10, 2, 1), BOTH_1, MEMORY_CONTROL, 0, -1),
    AMAIR0(p15(0, 10, 3, 0), BOTH_1, MEMORY_CONTROL, 0, 0),
    AMAIR1(p15(0, 10, 3, 1), BOTH_1, MEMORY_CONTROL, 0, 0),
    HMAIR0(p15(4, 10, 2, 0), BOTH_2, FREE, 0, -1),
    HMAIR1(p15(4, 10, 2, 1), BOTH_2, FREE, 0, -1),
    HAMAIR0(p15(4, 10, 3, 0), BOTH_2, FREE, 0, 0),
    HAMAIR1(p15(4, 10, 3, 1), BOTH_2, FREE, 0, 0),

    // Maintenance and barriers, which have nothing to do: no cache holds anything that memory does not.
    ICIALLUIS(p15(0, 7, 1, 0), WRITE_1, TO_UNIFICATION, 0, 0),
    BPIALLIS(p15(0, 7, 1, 6), WRITE_1, FREE, 0, 0),
    ICIALLU(p15(0, 7, 5, 0), WRITE_1, TO_UNIFICATION, 0, 0),
    ICIMVAU(p15(0, 7, 5, 1), WRITE_1, TO_UNIFICATION, 0, 0),
    CP15ISB(p15(0, 7, 5, 4), WRITE_0, BARRIER, 0, 0),
    BPIALL(p15(0, 7, 5, 6), WRITE_1, FREE, 0, 0),
    BPIMVA(p15(0, 7, 5, 7), WRITE_1, FREE, 0, 0),
    DCIMVAC(p15(0, 7, 6, 1), WRITE_1, TO_COHERENCY, 0, 0),
    DCISW(p15(0, 7, 6, 2), WRITE_1, BY_SET_AND_WAY, 0, 0),
    DCCMVAC(p15(0, 7, 10, 1), WRITE_1, TO_COHERENCY, 0, 0),
    DCCSW(p15(0, 7, 10, 2), WRITE_1, BY_SET_AND_WAY, 0, 0),
    CP15DSB(p15(0, 7, 10, 4), WRITE_0, BARRIER, 0, 0),
    CP15DMB(p15(0, 7, 10, 5), WRITE_0, BARRIER, 0, 0),
    DCCMVAU(p15(0, 7, 11, 1), WRITE_1, TO_UNIFICATION, 0, 0),
    DCCIMVAC(p15(0, 7, 14, 1), WRITE_1, TO_COHERENCY, 0, 0),
    DCCISW(p15(0, 7, 14, 2), WRITE_1, BY_SET_AND_WAY, 0, 0),

    // There is no TLB. Each of these stands for every operation with its opc1 and CRn.
    TLBI(p15(0, 8, 0, 0), WRITE_1, FREE, 0, 0),
    TLBIH(p15(4, 8, 0, 0), WRITE_2, FREE, 0, 0),

    // Address translation
    PAR(p15(0, 7, 4, 0), BOTH_1, FREE, UNMODELLED),
    PAR_64(wide(0, 7), BOTH_1, FREE, UNMODELLED),
    ATS1CPR(p15(0, 7, 8, 0), WRITE_1, FREE, UNMODELLED),
    ATS1CPW(p15(0, 7, 8, 1), WRITE_1, FREE, UNMODELLED),
    ATS1CUR(p15(0, 7, 8, 2), WRITE_1, FREE, UNMODELLED),
    ATS1CUW(p15(0, 7, 8, 3), WRITE_1, FREE, UNMODELLED),
    ATS12NSOPR(p15(0, 7, 8, 4), WRITE_2, FREE, UNMODELLED),
    ATS12NSOPW(p15(0, 7, 8, 5), WRITE_2, FREE, UNMODELLED),
    ATS12NSOUR(p15(0, 7, 8, 6), WRITE_2, FREE, UNMODELLED),
    ATS12NSOUW(p15(0, 7, 8, 7), WRITE_2, FREE, UNMODELLED),
    ATS1HR(p15(4, 7, 8, 0), WRITE_2, FREE, UNMODELLED),
    ATS1HW(p15(4, 7, 8, 1), WRITE_2, FREE, UNMODELLED),

    // Threads
    FCSEIDR(p15(0, 13, 0, 0), BOTH_1, FREE, 0, 0),
    CONTEXTIDR(p15(0, 13, 0, 1), BOTH_1, MEMORY_CONTROL, 0, -1),
    TPIDRURW(p15(0, 13, 0, 2), BOTH_0, FREE, 0, -1),
    TPIDRURO(p15(0, 13, 0, 3), READ_0_WRITE_1, FREE, 0, -1),
    TPIDRPRW(p15(0, 13, 0, 4), BOTH_1, FREE, 0, -1),
    HTPIDR(p15(4, 13, 0, 2), BOTH_2, FREE, 0, -1),

    // The generic timer
    CNTFRQ(p15(0, 14, 0, 0), READ_0_WRITE_2, FREQUENCY, 0, -1),
    CNTKCTL(p15(0, 14, 1, 0), BOTH_1, FREE, 0, 0x3FF),
    CNTHCTL(p15(4, 14, 1, 0), BOTH_2, FREE, 3, 0xFF),
    CNTPCT(wide(0, 14), READ_0, PHYSICAL_COUNT, TIMER),
    CNTVCT(wide(1, 14), READ_0, VIRTUAL_COUNT, TIMER),
    CNTVOFF(wide(4, 14), BOTH_2, FREE, TIMER),
    CNTP_CVAL(wide(2, 14), BOTH_0, PHYSICAL_TIMER, TIMER),
    CNTP_TVAL(p15(0, 14, 2, 0), BOTH_0, PHYSICAL_TIMER, TIMER),
    CNTP_CTL(p15(0, 14, 2, 1), BOTH_0, PHYSICAL_TIMER, TIMER),
    CNTV_CVAL(wide(3, 14), BOTH_0, VIRTUAL_TIMER, TIMER),
    CNTV_TVAL(p15(0, 14, 3, 0), BOTH_0, VIRTUAL_TIMER, TIMER),
    CNTV_CTL(p15(0, 14, 3, 1), BOTH_0, VIRTUAL_TIMER, TIMER),
    CNTHP_CVAL(wide(6, 14), BOTH_2, FREE, TIMER),
    CNTHP_TVAL(p15(4, 14, 2, 0), BOTH_2, FREE, TIMER),
    CNTHP_CTL(p15(4, 14, 2, 1), BOTH_2, FREE, TIMER),

    // Performance monitors
    PMCR(p15(0, 9, 12, 0), BOTH_0, MONITORS, PMU),
    PMCNTENSET(p15(0, 9, 12, 1), BOTH_0, MONITORS, PMU),
    PMCNTENCLR(p15(0, 9, 12, 2), BOTH_0, MONITORS, PMU),
    PMOVSR(p15(0, 9, 12, 3), BOTH_0, MONITORS, PMU),
    PMSWINC(p15(0, 9, 12, 4), WRITE_0, MONITORS, PMU),
    PMSELR(p15(0, 9, 12, 5), BOTH_0, MONITORS, 0, 0x1F),
    PMCEID0(p15(0, 9, 12, 6), READ_0, MONITORS, Pmu.EVENTS, 0),
    PMCEID1(p15(0, 9, 12, 7), READ_0, MONITORS, 0, 0),
    PMCCNTR(p15(0, 9, 13, 0), BOTH_0, MONITORS, PMU),
    PMCCNTR_64(wide(0, 9), BOTH_0, MONITORS, PMU),
    PMXEVTYPER(p15(0, 9, 13, 1), BOTH_0, MONITORS, PMU),
    PMXEVCNTR(p15(0, 9, 13, 2), BOTH_0, MONITORS, PMU),
    PMUSERENR(p15(0, 9, 14, 0), READ_0_WRITE_1, MONITORS, 0, 0xF),
    PMINTENSET(p15(0, 9, 14, 1), BOTH_1, MONITORS, PMU),
    PMINTENCLR(p15(0, 9, 14, 2), BOTH_1, MONITORS, PMU),
    PMOVSSET(p15(0, 9, 14, 3), BOTH_0, MONITORS, PMU),
    PMEVCNTR_N(p15(0, 14, 8, 0), BOTH_0, MONITORS, PMU),
    PMEVTYPER_N(p15(0, 14, 12, 0), BOTH_0, MONITORS, PMU),
    PMCCFILTR(p15(0, 14, 15, 7), BOTH_0, MONITORS, PMU),

    // Implementation defined
    IMP_ATCMREGIONR(p15(0, 9, 1, 0), BOTH_1, VENDOR, 0, 0),
    IMP_BTCMREGIONR(p15(0, 9, 1, 1), BOTH_1, VENDOR, 0, 0),
    IMP_CTCMREGIONR(p15(0, 9, 1, 2), BOTH_1, VENDOR, 0, 0),
    IMP_CSCTLR(p15(1, 9, 1, 0), BOTH_1, VENDOR, UNMODELLED),
    IMP_BPCTLR(p15(1, 9, 1, 1), BOTH_1, VENDOR, UNMODELLED),
    IMP_MEMPROTCTLR(p15(1, 9, 1, 2), BOTH_1, VENDOR, UNMODELLED),
    IMP_SLAVEPCTLR(p15(0, 11, 0, 0), BOTH_1, VENDOR, UNMODELLED),
    IMP_PERIPHPREGIONR(p15(0, 15, 0, 0), BOTH_1, FREE, UNMODELLED),
    IMP_FLASHIFREGIONR(p15(0, 15, 0, 1), BOTH_1, FREE, UNMODELLED),
    IMP_BUILDOPTR(p15(0, 15, 2, 0), READ_1, FREE, UNMODELLED),
    IMP_PINOPTR(p15(0, 15, 2, 7), READ_1, FREE, UNMODELLED),
    IMP_CBAR(p15(1, 15, 3, 0), READ_1, FREE, 0, 0),
    IMP_QOSR(p15(1, 15, 3, 1), BOTH_1, FREE, UNMODELLED),
    IMP_BUSTIMEOUTR(p15(1, 15, 3, 2), BOTH_1, FREE, UNMODELLED),
    IMP_INTMONR(p15(1, 15, 3, 4), BOTH_1, FREE, UNMODELLED),
    IMP_ICERR0(p15(2, 15, 0, 0), BOTH_1, FREE, UNMODELLED),
    IMP_ICERR1(p15(2, 15, 0, 1), BOTH_1, FREE, UNMODELLED),
    IMP_DCERR0(p15(2, 15, 1, 0), BOTH_1, FREE, UNMODELLED),
    IMP_DCERR1(p15(2, 15, 1, 1), BOTH_1, FREE, UNMODELLED),
    IMP_TCMERR0(p15(2, 15, 2, 0), BOTH_1, FREE, UNMODELLED),
    IMP_TCMERR1(p15(2, 15, 2, 1), BOTH_1, FREE, UNMODELLED),
    IMP_TCMSYNDR0(p15(2, 15, 2, 2), READ_1, FREE, UNMODELLED),
    IMP_TCMSYNDR1(p15(2, 15, 2, 3), READ_1, FREE, UNMODELLED),
    IMP_FLASHERR0(p15(2, 15, 3, 0), BOTH_1, FREE, UNMODELLED),
    IMP_FLASHERR1(p15(2, 15, 3, 1), BOTH_1, FREE, UNMODELLED),
    IMP_CDBGDR0(p15(3, 15, 0, 0), READ_2, FREE, UNMODELLED),
    IMP_CDBGDR1(p15(3, 15, 0, 1), READ_2, FREE, UNMODELLED),
    IMP_CDBGDCT(p15(3, 15, 2, 0), WRITE_2, FREE, UNMODELLED),
    IMP_CDBGICT(p15(3, 15, 2, 1), WRITE_2, FREE, UNMODELLED),
    IMP_CDBGDCD(p15(3, 15, 4, 0), WRITE_2, FREE, UNMODELLED),
    IMP_CDBGICD(p15(3, 15, 4, 1), WRITE_2, FREE, UNMODELLED),
    IMP_CDBGDCI(p15(0, 15, 15, 0), WRITE_1, FREE, 0, 0),
    IMP_TESTR0(p15(4, 15, 0, 0), READ_1, FREE, UNMODELLED),
    IMP_TESTR1(p15(4, 15, 0, 1), WRITE_1, FREE, UNMODELLED),
    CPUACTLR(wide(0, 15), BOTH_1, FREE, UNMODELLED),

    // Debug, and the trivial Jazelle
    DBGDIDR(p14(0, 0, 0, 0), READ_0, DEBUG, 0x7716_8000, 0),
    DBGDSCRINT(p14(0, 0, 1, 0), READ_0, DEBUG, 0, 0),
    DBGDRAR(p14(0, 1, 0, 0), READ_0, DEBUG_ROM, 0, 0),
    DBGDSAR(p14(0, 2, 0, 0), READ_0, DEBUG_ROM, 0, 0),
    DBGDCCINT(p14(0, 0, 2, 0), BOTH_1, DEBUG, UNMODELLED),
    DBGDSCREXT(p14(0, 0, 2, 2), BOTH_1, DEBUG, UNMODELLED),
    DBGDTRRXEXT(p14(0, 0, 0, 2), BOTH_1, DEBUG, UNMODELLED),
    DBGDTRTXEXT(p14(0, 0, 3, 2), BOTH_1, DEBUG, UNMODELLED),
    DBGDTRINT(p14(0, 0, 5, 0), BOTH_0, DEBUG, UNMODELLED),
    DBGWFAR(p14(0, 0, 6, 0), BOTH_1, DEBUG, UNMODELLED),
    DBGOSECCR(p14(0, 0, 6, 2), BOTH_1, DEBUG, UNMODELLED),
    DBGVCR(p14(0, 0, 7, 0), BOTH_1, DEBUG, UNMODELLED),
    DBGBVR_N(p14(0, 0, 0, 4), BOTH_1, DEBUG, UNMODELLED),
    DBGBCR_N(p14(0, 0, 0, 5), BOTH_1, DEBUG, UNMODELLED),
    DBGWVR_N(p14(0, 0, 0, 6), BOTH_1, DEBUG, UNMODELLED),
    DBGWCR_N(p14(0, 0, 0, 7), BOTH_1, DEBUG, UNMODELLED),
    DBGBXVR6(p14(0, 1, 6, 1), BOTH_1, DEBUG, UNMODELLED),
    DBGBXVR7(p14(0, 1, 7, 1), BOTH_1, DEBUG, UNMODELLED),
    DBGOSLAR(p14(0, 1, 0, 4), WRITE_1, DEBUG_POWER, UNMODELLED),
    DBGOSLSR(p14(0, 1, 1, 4), READ_1, DEBUG_POWER, UNMODELLED),
    DBGOSDLR(p14(0, 1, 3, 4), BOTH_1, DEBUG_POWER, UNMODELLED),
    DBGPRCR(p14(0, 1, 4, 4), BOTH_1, DEBUG_POWER, UNMODELLED),
    DBGDEVID2(p14(0, 7, 0, 7), READ_1, DEBUG, 0, 0),
    DBGDEVID1(p14(0, 7, 1, 7), READ_1, DEBUG, UNMODELLED),
    DBGDEVID(p14(0, 7, 2, 7), READ_1, DEBUG, UNMODELLED),
    DBGCLAIMSET(p14(0, 7, 8, 6), BOTH_1, DEBUG, UNMODELLED),
    DBGCLAIMCLR(p14(0, 7, 9, 6), BOTH_1, DEBUG, UNMODELLED),
    DBGAUTHSTATUS(p14(0, 7, 14, 6), READ_1, DEBUG, UNMODELLED),
    JIDR(p14(7, 0, 0, 0), READ_1, FLOAT_ID, 0, 0),
    JOSCR(p14(7, 1, 0, 0), BOTH_1, FREE, 0, 0),
    JMCR(p14(7, 2, 0, 0), BOTH_1, FREE, 0, 0);
    // spotless:on

    /** The lowest exception levels that may read and write a register. 3 means none. */
    enum Rights {
        READ_0(0, 3),
        READ_1(1, 3),
        READ_2(2, 3),
        WRITE_0(3, 0),
        WRITE_1(3, 1),
        WRITE_2(3, 2),
        BOTH_0(0, 0),
        BOTH_1(1, 1),
        BOTH_2(2, 2),
        READ_0_WRITE_1(0, 1),
        READ_0_WRITE_2(0, 2);

        final int read;
        final int write;

        Rights(int read, int write) {
            this.read = read;
            this.write = write;
        }
    }

    /** The part of the core that holds a register. One that is not modelled reads as zero, and the user is told. */
    enum Home {
        PLAIN,
        MPU,
        TIMER,
        PMU,
        UNMODELLED
    }

    /** One register. Where a row's name ends in {@code _N}, it stands for several, told apart by {@code index}. */
    public record Instance(SysReg register, int index) {
        public String name() {
            String name = register.name();
            return name.endsWith("_N") ? name.substring(0, name.length() - 2) + index : name;
        }
    }

    private static final int WIDE = 1 << 20;
    private static final Map<Integer, Instance> BY_ENCODING = index();

    final Rights rights;
    final Guard guard;
    final Home home;
    final int reset;
    final int writable;
    private final int encoding;

    SysReg(int encoding, Rights rights, Guard guard, int reset, int writable) {
        this(encoding, rights, guard, PLAIN, reset, writable);
    }

    SysReg(int encoding, Rights rights, Guard guard, Home home) {
        this(encoding, rights, guard, home, 0, 0);
    }

    SysReg(int encoding, Rights rights, Guard guard, Home home, int reset, int writable) {
        this.encoding = encoding;
        this.rights = rights;
        this.guard = guard;
        this.home = home;
        this.reset = reset;
        this.writable = writable;
    }

    /** Whether it has 64 bits, and so is reached by MRRC and MCRR. */
    public boolean isWide() {
        return (encoding & WIDE) != 0;
    }

    /** The register with this encoding, if the core has one. */
    public static @Nullable Instance at(SystemActions.SystemRegister r) {
        if (r.crn() == 8 && !r.wide()) {
            return BY_ENCODING.get(key(r.coprocessor(), r.opc1(), r.crn(), 0, 0));
        }
        return BY_ENCODING.get(key(r.coprocessor(), r.opc1(), r.crn(), r.crm(), r.opc2()) | (r.wide() ? WIDE : 0));
    }

    /** The most registers that this row stands for. */
    int count() {
        return switch (this) {
            case PRBAR_N, PRLAR_N, HPRBAR_N, HPRLAR_N -> 32;
            case PMEVCNTR_N, PMEVTYPER_N -> Pmu.COUNTERS;
            case DBGBVR_N, DBGBCR_N, DBGWVR_N, DBGWCR_N -> 8;
            default -> 1;
        };
    }

    private static Map<Integer, Instance> index() {
        Map<Integer, Instance> all = new HashMap<>();
        for (SysReg register : values()) {
            for (int n = 0; n < register.count(); n++) {
                int step = switch (register.home) {
                    case MPU -> key(0, n / 16, 0, n / 2 % 8, n % 2 * 4);
                    case PMU -> key(0, 0, 0, 0, n);
                    default -> key(0, 0, 0, n, 0);
                };
                all.put(register.encoding + step, new Instance(register, n));
            }
        }
        return Collections.unmodifiableMap(all);
    }

    private static int p15(int opc1, int crn, int crm, int opc2) {
        return key(15, opc1, crn, crm, opc2);
    }

    private static int p14(int opc1, int crn, int crm, int opc2) {
        return key(14, opc1, crn, crm, opc2);
    }

    private static int wide(int opc1, int crm) {
        return key(15, opc1, 0, crm, 0) | WIDE;
    }

    /** As the HSR names the register of a trapped VMRS. */
    private static int vfp(int number) {
        return key(10, 7, number, 0, 0);
    }

    private static int key(int coprocessor, int opc1, int crn, int crm, int opc2) {
        return coprocessor << 16 | opc1 << 12 | crn << 8 | crm << 4 | opc2;
    }
}
