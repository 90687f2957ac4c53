package hirtos.emu.riscv;

import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.cpu.NamedRegister;
import hirtos.emu.core.cpu.RegisterSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A hart as a debugger sees it. The numbers and the calling convention are those of the RISC-V ELF psABI. */
final class HartView implements DebugView {
    private static final int COUNT = 32;
    private static final int RA = 1;
    private static final int SP = 2;
    private static final int TP = 4;
    private static final int FP = 8;
    private static final int A0 = 10;

    /** zero, gp, tp and s0 to s11. */
    private static final int PRESERVED = 0x0FFC_0319;

    private final Hart hart;

    HartView(Hart hart) {
        this.hart = hart;
    }

    @Override
    public List<NamedRegister> registers() {
        List<NamedRegister> all = new ArrayList<>();
        for (int i = 0; i < COUNT; i++) {
            int n = i;
            String name = Syntax.REGISTERS.get(n);
            List<String> names = n == FP ? List.of(name, "x" + n, "fp") : List.of(name, "x" + n);
            all.add(NamedRegister.word(
                    names, n, NamedRegister.Kind.GENERAL, () -> hart.x(n), value -> hart.setX(n, value)));
        }
        all.add(NamedRegister.word(
                List.of("pc"),
                NamedRegister.NO_NUMBER,
                NamedRegister.Kind.PROGRAM_COUNTER,
                hart::address,
                value -> hart.pc = value & ~1));
        CsrFile csrs = hart.csrs();
        for (Csr csr : List.of(
                Csr.MSTATUS,
                Csr.MISA,
                Csr.MIE,
                Csr.MIP,
                Csr.MTVEC,
                Csr.MSCRATCH,
                Csr.MEPC,
                Csr.MCAUSE,
                Csr.MTVAL,
                Csr.MHARTID)) {
            all.add(NamedRegister.system(Csr.nameOf(csr.number), () -> csrs.read(csr), value -> {
                csrs.write(csr, value);
                hart.attention = true;
            }));
        }
        return all;
    }

    @Override
    public String fields(String register) {
        int status = hart.csrs().read(Csr.MSTATUS);
        int cause = hart.csrs().read(Csr.MCAUSE);
        return switch (register) {
            case "mstatus" ->
                "MIE=" + ((status >> 3) & 1) + " MPIE=" + ((status >> 7) & 1) + " MPP=" + ((status >> 11) & 3);
            case "mcause" -> (cause < 0 ? "interrupt " : "exception ") + (cause & 0xFFF);
            default -> "";
        };
    }

    @Override
    public List<Sheet> inspect(Topic topic) {
        if (topic != Topic.IRQS) {
            return topic == Topic.MPU ? List.of(hart.pmp().sheet()) : List.of();
        }
        return hart.interruptSheets();
    }

    @Override
    public RegisterSet capture() {
        return RegisterSet.of(hart.pc, hart.slots, COUNT);
    }

    @Override
    public int stackPointer() {
        return SP;
    }

    @Override
    public int returnRegister() {
        return RA;
    }

    @Override
    public OptionalInt resultRegister(int bytes, boolean aggregate, int floats) {
        return bytes <= 8 ? OptionalInt.of(A0) : OptionalInt.empty();
    }

    @Override
    public boolean isPreserved(int word) {
        return word >= 0 && word < COUNT && (PRESERVED >> word & 1) != 0;
    }

    @Override
    public OptionalInt threadStorage(RegisterSet registers) {
        return registers.get(TP);
    }

    @Override
    public List<Integer> activeVectors() {
        return hart.activeHandler == 0 ? List.of() : List.of(hart.activeHandler);
    }

    @Override
    public Optional<RegisterSet> interrupted(int vector, RegisterSet onEntry) {
        return Optional.of(onEntry.at(hart.csrs().read(Csr.MEPC)));
    }
}
