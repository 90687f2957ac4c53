package hirtos.emu.console.run;

import hirtos.emu.core.Hex;
import hirtos.emu.core.unwind.Activation;
import hirtos.emu.core.unwind.Frame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Frames as the user is shown them: without the SDK's start-up code, and with the middle of a deep stack left out. */
public final class Backtrace {
    /** How far to unwind for a report. */
    public static final int DEEPEST = 20_000;

    private static final int INNERMOST = 20;
    private static final int OUTERMOST = 6;

    /** The sources of the SDK and of the toolchain's libraries. */
    private static final Pattern LIBRARY = Pattern.compile(
            "(^|/)(hirtos-sdk|newlib|picolibc|libgcc|libgloss|libstdc\\+\\+-v3|compiler-rt)/|^/usr/(lib|include)/"
                    + "|^(\\.\\./)+(picocrt|semihost|dummyhost)/");

    private final List<Frame> frames = new ArrayList<>();
    private final boolean cut;

    public Backtrace(List<Frame> unwound) {
        cut = unwound.size() >= DEEPEST;
        for (Frame frame : unwound) {
            if (!frame.function().startsWith("__hirtos_start_") || frame.state().kind() != Activation.Kind.CALLING) {
                frames.add(frame);
            }
        }
    }

    public List<Frame> frames() {
        return Collections.unmodifiableList(frames);
    }

    /** The innermost frame in the firmware's own source. */
    public Optional<Frame> usersOwn() {
        return frames.stream()
                .filter(frame ->
                        frame.line().filter(line -> !isLibrary(line.file())).isPresent())
                .findFirst();
    }

    /** Whether this source file is the SDK's or the toolchain's, and not the user's. */
    public static boolean isLibrary(String file) {
        return LIBRARY.matcher(file).find();
    }

    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        int omitted = frames.size() - INNERMOST - OUTERMOST;
        for (int i = 0; i < frames.size(); i++) {
            Frame frame = frames.get(i);
            if (omitted > 1 && i >= INNERMOST && i < INNERMOST + omitted) {
                lines.addAll(i == INNERMOST ? List.of("... " + omitted + " more frames") : List.of());
                continue;
            }
            if (frame.state().kind() == Activation.Kind.INTERRUPTED
                    && (i == 0 || !frames.get(i - 1).isInlined())) {
                lines.add("<interrupt or exception>");
            }
            lines.add(String.format(Locale.ROOT, "#%-2d %s", i, describe(frame)));
        }
        if (cut) {
            lines.add("... not followed further");
        }
        return lines;
    }

    public static String describe(Frame frame) {
        boolean jumped = frame.state().kind() == Activation.Kind.TAIL_CALLING;
        return Hex.word(frame.state().registers().pc() & ~1)
                + (frame.function().isEmpty() ? "" : " in " + frame.function())
                + frame.line().map(line -> " at " + line).orElse("")
                + (frame.isInlined() ? " (inlined)" : jumped ? " (tail call)" : "");
    }
}
