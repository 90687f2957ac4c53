package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Expression;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.debuginfo.LineRow;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An instruction's address, and the image that describes it. */
public record Place(Image image, int address) {
    private static final Pattern FILE_AND_LINE = Pattern.compile("(?:(.*[^:]):)?(\\d{1,7})");

    /** All the places that a function's name, {@code file:line}, a line of this file, or an address stands for. */
    public static List<Place> find(String where, Focus focus) {
        Matcher line = FILE_AND_LINE.matcher(where);
        List<Place> found = new ArrayList<>();
        if (line.matches()) {
            String file = line.group(1) != null ? line.group(1) : currentFile(focus);
            focus.images().forEach(image -> found.addAll(ofLine(image, file, Integer.parseInt(line.group(2)))));
            if (found.isEmpty()) {
                throw new BadInputException("there is no code at or after line " + line.group(2) + " of a file named '"
                        + file + "'; was it compiled with -g?");
            }
            return found;
        }
        focus.images().forEach(image -> found.addAll(ofFunction(image, where)));
        if (found.isEmpty()) {
            int address = (int) Expression.parse(where.replaceFirst("^\\*", "")).number(focus.context()) & ~1;
            if (!focus.machine().ram().contains(address, 2) && !where.matches("\\*?0[xX].*")) {
                throw new BadInputException("'" + where + "' is not a function, a file:line or an address of code");
            }
            found.add(new Place(focus.image(), address));
        }
        return found;
    }

    private static String currentFile(Focus focus) {
        return focus.frame()
                .line()
                .orElseThrow(() -> new BadInputException("there is no source here, so give the file too: FILE:LINE"))
                .file();
    }

    /** The line's first statement in each function, or inlined copy, that has one. */
    private static List<Place> ofLine(Image image, String file, int line) {
        Map<List<Integer>, Place> byFunction = new LinkedHashMap<>();
        for (LineRow row : image.debugInfo().lines().statementsFrom(file, line)) {
            int address = (int) row.code().start();
            List<Integer> function = image.debugInfo().scopesAt(address).stream()
                    .map(Scope::entryPoint)
                    .toList();
            byFunction.putIfAbsent(function, new Place(image, address).pastPrologue());
        }
        return byFunction.values().stream().distinct().toList();
    }

    /** The function, the compiler's specialised copies of it, and the places where it was inlined. */
    private static List<Place> ofFunction(Image image, String name) {
        Stream<Place> real =
                image.functionsCalled(name).stream().map(symbol -> new Place(image, symbol.address()).pastPrologue());
        Stream<Place> inlined = image.debugInfo().inlinedCopies(name).stream().map(at -> new Place(image, at));
        return Stream.concat(real, inlined).distinct().toList();
    }

    /** If this is in a function's prologue, where its arguments are not yet in place, the end of that. */
    Place pastPrologue() {
        return image.symbols()
                .functionAt(address)
                .filter(symbol -> symbol.size() > 0 && symbol.address() == address)
                .filter(symbol -> !image.debugInfo().scopesAt(address).isEmpty())
                .map(symbol -> image.debugInfo().lines().afterPrologue(Range.of(address, symbol.size())))
                .map(end -> new Place(image, end))
                .orElse(this);
    }

    /** As in {@code main+0x1c}, or nothing. */
    String label() {
        return image.symbols()
                .objectAt(address)
                .or(() -> image.symbols().functionAt(address))
                .map(symbol -> image.sourceName(symbol)
                        + (symbol.address() == address ? "" : "+" + Hex.of(address - symbol.address())))
                .orElse("");
    }

    Optional<SourceLine> line() {
        return image.debugInfo().lines().statementAt(address).map(LineRow::line);
    }

    @Override
    public String toString() {
        String label = label();
        return Hex.word(address)
                + (label.isEmpty() ? "" : " in " + label)
                + line().map(line -> " at " + line).orElse("");
    }
}
