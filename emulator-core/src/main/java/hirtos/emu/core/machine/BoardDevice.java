package hirtos.emu.core.machine;

import hirtos.emu.core.memory.Range;
import java.util.List;

/**
 * A device's place on a board.
 *
 * @param interrupts its numbers at the board's interrupt controller, in the order that the board's page gives them
 */
public record BoardDevice(String name, Range range, List<Integer> interrupts) {
    /** One with a page of registers. */
    public static BoardDevice at(String name, int address, Integer... interrupts) {
        return new BoardDevice(name, Range.of(address, 0x1000), List.of(interrupts));
    }
}
