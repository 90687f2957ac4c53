package hirtos.emu.console.load;

import hirtos.emu.arm.board.FvpBoard;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Board;
import hirtos.emu.riscv.esp32c3.Esp32c3Board;
import hirtos.emu.riscv.virt.VirtBoard;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The boards to choose from.
 *
 * @param all in order of preference, for an image that fits several and that none {@link Board#recognizes}
 */
public record Boards(List<Board> all) {
    public static Boards standard() {
        return new Boards(List.of(new VirtBoard(), new FvpBoard(), new Mps3Board(), new Esp32c3Board()));
    }

    public Board named(String name) {
        for (Board board : all) {
            if (board.name().equals(name)) {
                return board;
            }
        }
        throw new BadInputException("there is no board named '" + name + "'; choose from " + names(all));
    }

    /** The board with the image's processor, enough cores, and memory where the image goes. */
    Board fitting(Image image, int cores, Consumer<String> notes) {
        List<Board> candidates = all.stream()
                .filter(board -> image.processor().orElse(board.processor()) == board.processor())
                .toList();
        if (candidates.isEmpty()) {
            throw new BadInputException(image.name() + ": built for "
                    + image.processor().orElseThrow() + ", which no board has; 'hirtos-emu boards' lists them");
        }
        List<Board> fitting = candidates.stream()
                .filter(board -> board.place(image).fits(board.memory()))
                .toList();
        if (fitting.isEmpty() && candidates.size() == 1) {
            // Loading will say exactly which part lies outside.
            return candidates.get(0);
        }
        if (fitting.isEmpty()) {
            List<String> maps = candidates.stream()
                    .map(board -> board.name() + " has " + board.memory())
                    .toList();
            throw new BadInputException(image.name() + ": lies outside the memory of every board; link it for one: "
                    + String.join(", ", maps));
        }
        List<Board> largeEnough =
                fitting.stream().filter(board -> board.maxCores() >= cores).toList();
        Board chosen = largeEnough.stream()
                .filter(board -> board.recognizes(image))
                .findFirst()
                .orElse((largeEnough.isEmpty() ? fitting : largeEnough).get(0));
        if (largeEnough.size() > 1) {
            notes.accept(image.name() + " fits " + names(largeEnough) + "; chose " + chosen.name() + " (see --board)");
        }
        return chosen;
    }

    private static String names(List<Board> boards) {
        return boards.stream().map(Board::name).collect(Collectors.joining(", "));
    }
}
