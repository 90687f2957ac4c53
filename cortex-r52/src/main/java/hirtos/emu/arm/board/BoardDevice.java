package hirtos.emu.arm.board;

import hirtos.emu.core.memory.Range;
import java.util.List;

/**
 * A device's place on a board.
 *
 * @param interrupts its INTIDs, in the order that the board's page gives them
 */
public record BoardDevice(String name, Range range, List<Integer> interrupts) {
    /** One with a page of registers. */
    static BoardDevice at(String name, int address, Integer... interrupts) {
        return new BoardDevice(name, Range.of(address, 0x1000), List.of(interrupts));
    }
}
