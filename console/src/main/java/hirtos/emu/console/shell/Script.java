package hirtos.emu.console.shell;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.TextFiles;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** A file of commands, all checked before the first is performed. */
public final class Script {
    private static final int MOST_BYTES = 1 << 24;
    private static final int MOST_LINES = 200_000;
    private static final int MOST_COMPLAINTS = 10;
    private static final Pattern CHECK = Pattern.compile("(?i)\\s*(assert|expect)\\b");

    private final List<Step> steps = new ArrayList<>();

    private record Step(String place, String text, Action action) {}

    private record BadEnd(Target target, String report) {}

    /** The {@link BadInputException} names each bad line. */
    public Script(Path file, Language language) {
        Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
        List<String> lines = read(file).lines().limit(MOST_LINES + 1).toList();
        if (lines.size() > MOST_LINES) {
            throw new BadInputException(file + ": too long for a script; the limit is " + MOST_LINES + " lines");
        }
        List<String> complaints = new ArrayList<>();
        for (int i = 0; i < lines.size() && complaints.size() < MOST_COMPLAINTS; i++) {
            String place = file + ":" + (i + 1);
            String text = lines.get(i);
            try {
                // A parsed line takes a hundred times the memory of its text, so it is parsed again when its turn
                // comes.
                if (language.parse(text, folder).isPresent()) {
                    steps.add(new Step(
                            place,
                            text,
                            session ->
                                    language.parse(text, folder).orElseThrow().perform(session)));
                }
            } catch (BadInputException e) {
                complaints.add(place + ": " + e.getMessage());
            }
        }
        if (!complaints.isEmpty()) {
            throw new BadInputException(String.join("\n", complaints));
        }
    }

    private static String read(Path file) {
        try (InputStream in = new FileInputStream(file.toFile())) {
            byte[] bytes = in.readNBytes(MOST_BYTES);
            String text = TextFiles.decode(bytes);
            if (text.indexOf('\0') >= 0) {
                throw new BadInputException(file + " is not a script: it should be text, with a command on each line");
            } else if (bytes.length == MOST_BYTES) {
                throw new BadInputException(file + ": too large for a script; the limit is 16 MiB");
            }
            return text;
        } catch (IOException e) {
            throw new BadInputException("cannot read " + e.getMessage(), e);
        }
    }

    public boolean isEmpty() {
        return steps.isEmpty();
    }

    /** Stops at the first command that fails. */
    public void perform(Session session) {
        for (int i = 0; i < steps.size() && !session.isOver(); i++) {
            perform(steps.get(i).place(), steps.get(i).action(), session);
        }
    }

    boolean needsMeasuring() {
        return steps.stream()
                .anyMatch(step -> Figures.MEASURED.matcher(step.text()).find());
    }

    /** Also fails if a guest ends badly and no {@code assert} or {@code expect} looks at that guest afterwards. */
    public void test(Session session) {
        session.prepareFor(this);
        Optional<BadEnd> unchecked = Optional.empty();
        boolean hadEnded = false;
        for (int i = 0; i < steps.size() && !session.isOver(); i++) {
            Step step = steps.get(i);
            perform(step.place(), step.action(), session);
            boolean ended = session.loaded()
                    .flatMap(Target::verdict)
                    .filter(end -> end.status() != 0)
                    .isPresent();
            if (ended && !hadEnded && unchecked.isEmpty()) {
                Target target = session.target();
                unchecked = Optional.of(new BadEnd(target, step.place() + ": " + target.describe(Stop.ENDED)));
            } else if (CHECK.matcher(step.text()).lookingAt()) {
                unchecked = unchecked.filter(end -> !end.target().equals(session.target()));
            }
            hadEnded = ended;
        }
        if (unchecked.isPresent() || session.isInterrupted()) {
            throw new Failure(unchecked.map(BadEnd::report).orElse("interrupted"));
        }
    }

    /** Whatever it throws begins with {@code place}. */
    public static void perform(String place, Action action, Session session) {
        try {
            action.perform(session);
            if (session.loaded().filter(Target::hasPrintedForbiddenText).isPresent()) {
                throw new Failure(session.target().describe(Stop.ENDED));
            }
        } catch (Failure e) {
            throw new Failure(place + ": " + e.getMessage());
        } catch (BadInputException e) {
            throw new BadInputException(place + ": " + e.getMessage(), e);
        }
    }
}
