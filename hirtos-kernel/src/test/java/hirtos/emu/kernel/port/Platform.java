package hirtos.emu.kernel.port;

import hirtos.emu.arm.board.FvpBoard;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.core.machine.Board;
import hirtos.emu.riscv.esp32c3.Esp32c3Board;
import hirtos.emu.riscv.virt.VirtBoard;
import java.util.List;

/** A board with a number of cores. */
public record Platform(Board board, int cores) {
    public static final Platform VIRT = new Platform(new VirtBoard(), 1);
    static final Platform FVP = new Platform(new FvpBoard(), 1);
    static final Platform MPS3 = new Platform(new Mps3Board(), 1);
    static final Platform ESP = new Platform(new Esp32c3Board(), 1);

    static List<Platform> boards() {
        return List.of(VIRT, FVP, MPS3, ESP);
    }

    /** Each board that can have two cores, with two. */
    static List<Platform> pairs() {
        return List.of(VIRT.with(2), FVP.with(2), MPS3.with(2));
    }

    static List<Platform> processors() {
        return List.of(VIRT, FVP, ESP);
    }

    /** Every board, and each processor both alone and with others. */
    static List<Platform> all() {
        return List.of(VIRT, VIRT.with(2), FVP.full(), MPS3, ESP);
    }

    Platform with(int count) {
        return new Platform(board, count);
    }

    Platform full() {
        return with(board.maxCores());
    }

    @Override
    public String toString() {
        return board.name() + " x" + cores;
    }
}
