package hirtos.emu.console.shell;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.TextFiles;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The table of commands. It holds no state, so scripts that run in parallel share one. */
public final class Language {
    private static final Pattern NAME = Pattern.compile("[^\\s/#\"$*(]*");

    /** GDB's {@code info} commands that have one of ours as their equal, by how they may be shortened. */
    private static final Map<String, String> INFO = Map.of(
            "registers", "regs",
            "breakpoints", "breakpoints",
            "watchpoints", "breakpoints",
            "threads", "threads",
            "locals", "locals",
            "args", "locals",
            "stack", "backtrace",
            "frame", "frame");

    private static final Pattern INFO_LINE = Pattern.compile("(?i)i(?:nfo)?\\s+(\\w+)(.*)");

    /** What comes nearest to GDB's other commands. */
    private static final Map<String, String> INSTEAD = Map.of(
            "tbreak", "until",
            "advance", "until",
            "ni", "step or next",
            "nexti", "step or next",
            "display", "print or watch",
            "file", "load",
            "info", "regs, threads, breakpoints or locals");

    private final Map<String, List<Verb>> groups = new LinkedHashMap<>();
    private final Map<String, Verb> byName = new LinkedHashMap<>();

    /** Adds commands under a heading of the help. */
    public Language add(String heading, List<Verb> verbs) {
        groups.computeIfAbsent(heading, key -> new ArrayList<>()).addAll(verbs);
        for (Verb verb : verbs) {
            for (String name : verb.names()) {
                if (byName.put(name, verb) != null) {
                    throw new IllegalArgumentException("two commands are called " + name);
                }
            }
        }
        return this;
    }

    public Map<String, List<Verb>> groups() {
        return Collections.unmodifiableMap(groups);
    }

    public List<Verb> verbs() {
        return groups.values().stream().flatMap(List::stream).toList();
    }

    public Optional<Verb> find(String name) {
        return Optional.ofNullable(byName.get(name.toLowerCase(Locale.ROOT)));
    }

    public Verb verb(String name) {
        return find(name).orElseThrow(() -> new BadInputException("'" + name + "' is not a command; " + remedy(name)));
    }

    /** Checks a line. A blank one, or a comment, gives nothing to do. */
    public Optional<Action> parse(String text, Path folder) {
        String stripped = withoutInfo(text.strip());
        if (stripped.isEmpty() || stripped.startsWith("#")) {
            return Optional.empty();
        }
        if (stripped.length() > TextFiles.LONGEST_LINE) {
            throw new BadInputException("the line is longer than " + TextFiles.LONGEST_LINE + " characters");
        }
        Matcher name = NAME.matcher(stripped);
        int end = name.lookingAt() && name.end() > 0 ? name.end() : stripped.length();
        Verb verb = verb(stripped.substring(0, end));
        Line line = new Line(stripped.substring(end), folder);
        try {
            Action action = verb.parser().apply(line);
            line.end();
            return Optional.of(action);
        } catch (BadInputException | InvalidPathException e) {
            throw new BadInputException(e.getMessage() + " (usage: " + verb.usage() + ")", e);
        }
    }

    private static String withoutInfo(String line) {
        Matcher info = INFO_LINE.matcher(line);
        if (!info.matches()) {
            return line;
        }
        return INFO.keySet().stream()
                .filter(topic -> topic.startsWith(info.group(1).toLowerCase(Locale.ROOT)))
                .findFirst()
                .map(topic -> INFO.get(topic) + info.group(2))
                .orElse(line);
    }

    private String remedy(String typed) {
        String lower = typed.toLowerCase(Locale.ROOT);
        if (INSTEAD.containsKey(lower)) {
            return "try " + INSTEAD.get(lower);
        }
        List<String> near = verbs().stream()
                .map(Verb::name)
                .filter(name -> name.startsWith(lower) || isNear(lower, name))
                .toList();
        return near.isEmpty() ? "'help' lists them" : "did you mean " + String.join(" or ", near) + "?";
    }

    /** Whether leaving at most one letter out of each makes them the same: a slip, a swap, one more or one fewer. */
    private static boolean isNear(String typed, String name) {
        return typed.length() <= name.length() + 1 && !Collections.disjoint(shortened(typed), shortened(name));
    }

    private static Set<String> shortened(String word) {
        Set<String> forms = new HashSet<>(Set.of(word));
        for (int i = 0; i < word.length(); i++) {
            forms.add(word.substring(0, i) + word.substring(i + 1));
        }
        return forms;
    }
}
