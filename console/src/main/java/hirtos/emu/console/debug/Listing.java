package hirtos.emu.console.debug;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Code as the user is shown it: where the focus is, source, and disassembly. */
public final class Listing {
    private static final int AROUND = 5;
    private static final int MOST_BYTES = 8 << 20;

    private final Focus focus;
    private final Map<String, List<String>> files = new HashMap<>();

    public Listing(Focus focus) {
        this.focus = focus;
    }

    /** Who and where, and then the source line; the instruction too, if it is asked for or there is no source. */
    public String here(boolean withInstruction) {
        Machine machine = focus.machine();
        Frame frame = focus.frame();
        int pc = frame.state().registers().pc();
        Optional<SourceLine> line = focus.line();
        List<String> lines = new ArrayList<>();
        lines.add(who()
                + (focus.depth() == 0 ? "" : "#" + focus.depth() + " ")
                + Hex.word(pc & ~1)
                + (frame.function().isEmpty() ? "" : " in " + frame.function())
                + line.map(at -> " at " + at).orElse(""));
        line.flatMap(this::numbered).ifPresent(lines::add);
        if ((withInstruction || line.isEmpty()) && machine.ram().contains(pc & ~1, 2)) {
            lines.add("=> " + assembly(pc, focus.core().contextAt(pc)));
        }
        return String.join("\n", lines);
    }

    private String who() {
        Machine machine = focus.machine();
        List<String> parts = new ArrayList<>();
        if (machine.cores().size() > 1) {
            parts.add("core " + focus.core().id());
        }
        focus.partition().ifPresent(name -> parts.add("partition " + name));
        if (focus.thread() != null) {
            parts.add("thread " + focus.thread());
        }
        return parts.isEmpty() ? "" : String.join(", ", parts) + ": ";
    }

    /** The lines around a place, or around the focus. */
    public String source(Optional<Place> place) {
        SourceLine middle = place.map(Place::line)
                .orElseGet(focus::line)
                .orElseThrow(() -> new BadInputException("there is no source line there; try 'disassemble'"));
        List<String> lines = new ArrayList<>();
        for (int number = Math.max(1, middle.line() - AROUND); number <= middle.line() + AROUND; number++) {
            String mark = number == middle.line() ? ">" : " ";
            numbered(new SourceLine(middle.file(), number)).ifPresent(text -> lines.add(mark + text.substring(1)));
        }
        if (lines.isEmpty()) {
            throw new BadInputException("cannot read line " + middle.line() + " of " + middle.file());
        }
        return String.join("\n", lines);
    }

    public String disassembly(Optional<Place> place, int count) {
        Machine machine = focus.machine();
        int current = focus.frame().state().registers().pc();
        Image image = place.map(Place::image).orElse(focus.image());
        int pc = place.map(at -> withState(at, current)).orElse(current);
        int context = focus.core().contextAt(pc);
        List<String> lines = new ArrayList<>();
        Optional<SourceLine> last = Optional.empty();
        for (int i = 0; i < count && machine.ram().contains(pc & ~1, 2); i++) {
            Place at = new Place(image, pc & ~1);
            Optional<SourceLine> line = at.line();
            if (line.isPresent() && !line.equals(last)) {
                lines.add(line.get()
                        + text(line.get()).map(text -> "  " + text.strip()).orElse(""));
            }
            last = line;
            String label = at.label().isEmpty() ? "" : " <" + at.label() + ">";
            Instruction instruction = focus.core().decoder().decode(machine.ram()::halfword, pc, context);
            lines.add((pc == current ? "=> " : "   ") + Hex.word(at.address()) + label + "  " + assembly(pc, context)
                    + target(image, instruction));
            pc += instruction.length();
            context = instruction.nextContext();
        }
        if (lines.isEmpty()) {
            throw new BadInputException("there is no memory at " + Hex.word(pc & ~1));
        }
        return String.join("\n", lines);
    }

    /** The address with the bit that chooses the instruction set. */
    private static int withState(Place place, int current) {
        boolean odd = place.image()
                .symbols()
                .functionAt(place.address())
                .map(Symbol::thumb)
                .orElse((current & 1) != 0);
        return place.address() | (odd ? 1 : 0);
    }

    private String assembly(int pc, int context) {
        return focus.core().decoder().disassemble(focus.machine().ram()::halfword, pc, context);
    }

    /** The name of where a direct jump goes. */
    private static String target(Image image, Instruction instruction) {
        Stmt.Jump jump = instruction.jump();
        String label =
                jump != null && jump.target() instanceof Expr.Const to ? new Place(image, to.value() & ~1).label() : "";
        return label.isEmpty() ? "" : " <" + label + ">";
    }

    private Optional<String> numbered(SourceLine line) {
        return text(line).map(text -> String.format(Locale.ROOT, " %5d  %s", line.line(), text));
    }

    private Optional<String> text(SourceLine line) {
        List<String> lines = files.computeIfAbsent(line.file(), Listing::read);
        return line.line() >= 1 && line.line() <= lines.size()
                ? Optional.of(lines.get(line.line() - 1))
                : Optional.empty();
    }

    private static List<String> read(String file) {
        try {
            Path path = Path.of(file);
            Optional<byte[]> bytes = Files.isRegularFile(path) && Files.size(path) <= MOST_BYTES
                    ? Optional.of(Files.readAllBytes(path))
                    : Sample.source(file);
            return bytes.map(text -> new String(text, StandardCharsets.UTF_8)
                            .lines()
                            .map(line -> line.replaceAll("[\\p{Cc}&&[^\t]]", "?"))
                            .toList())
                    .orElse(List.of());
        } catch (IOException | InvalidPathException e) {
            // The place is still shown, without its text.
            return List.of();
        }
    }
}
