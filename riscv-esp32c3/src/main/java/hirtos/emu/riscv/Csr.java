package hirtos.emu.riscv;

import hirtos.emu.core.Hex;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The control and status registers that the hart has. A name with a count stands for a numbered run of them. */
public enum Csr {
    MSTATUS(0x300),
    MISA(0x301),
    MIE(0x304),
    MTVEC(0x305),
    MCOUNTEREN(0x306),
    MTVT(0x307),
    MENVCFG(0x30A),
    MSTATUSH(0x310),
    MENVCFGH(0x31A),
    MCOUNTINHIBIT(0x320),
    MHPMEVENT(0x323, 3, 29),
    MSCRATCH(0x340),
    MEPC(0x341),
    MCAUSE(0x342),
    MTVAL(0x343),
    MIP(0x344),
    MNXTI(0x345),
    MINTTHRESH(0x347),
    MSCRATCHCSW(0x348),
    MSCRATCHCSWL(0x349),
    PMPCFG(0x3A0, 0, 16),
    PMPADDR(0x3B0, 0, 64),
    TSELECT(0x7A0),
    TDATA(0x7A1, 1, 3),
    MCYCLE(0xB00),
    MINSTRET(0xB02),
    MHPMCOUNTER(0xB03, 3, 29),
    MCYCLEH(0xB80),
    MINSTRETH(0xB82),
    MHPMCOUNTERH(0xB83, 3, 29),
    CYCLE(0xC00),
    TIME(0xC01),
    INSTRET(0xC02),
    HPMCOUNTER(0xC03, 3, 29),
    CYCLEH(0xC80),
    TIMEH(0xC81),
    INSTRETH(0xC82),
    HPMCOUNTERH(0xC83, 3, 29),
    MVENDORID(0xF11),
    MARCHID(0xF12),
    MIMPID(0xF13),
    MHARTID(0xF14),
    MCONFIGPTR(0xF15),
    MINTSTATUS(0xFB1);

    private static final @Nullable Csr[] BY_NUMBER = index();

    public final int number;
    private final int firstSuffix;
    private final int count;

    Csr(int number) {
        this(number, 0, 1);
    }

    Csr(int number, int firstSuffix, int count) {
        this.number = number;
        this.firstSuffix = firstSuffix;
        this.count = count;
    }

    public static @Nullable Csr at(int number) {
        return BY_NUMBER[number];
    }

    static String nameOf(int number) {
        Csr csr = at(number);
        if (csr == null) {
            return Hex.of(number);
        }
        String name = csr.name().toLowerCase(Locale.ROOT);
        int suffix = csr.firstSuffix + number - csr.number;
        if (csr == MHPMCOUNTERH || csr == HPMCOUNTERH) {
            return name.substring(0, name.length() - 1) + suffix + "h";
        }
        return csr.count > 1 ? name + suffix : name;
    }

    private static @Nullable Csr[] index() {
        Csr[] index = new Csr[1 << 12];
        for (Csr csr : values()) {
            Arrays.fill(index, csr.number, csr.number + csr.count, csr);
        }
        return index;
    }
}
