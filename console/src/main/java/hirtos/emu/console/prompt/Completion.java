package hirtos.emu.console.prompt;

import hirtos.emu.console.shell.Session;
import hirtos.emu.console.shell.Verb;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.samples.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jline.builtins.Completers;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Offers what a command's usage asks for: its keywords, and files, samples, symbols or registers. */
final class Completion implements Completer {
    private static final Pattern KEYWORD = Pattern.compile("\\b[a-z]{2,}\\b");
    private static final Pattern LAST_NAME = Pattern.compile("[\\w$]*$");
    private static final Pattern TAKES_NAMES = Pattern.compile("EXPR|WHERE|ADDRESS|NAME");

    private final Session session;

    Completion(Session session) {
        this.session = session;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        String operands = line.wordIndex() == 0
                ? "COMMAND"
                : session.language()
                        .find(line.words().get(0).replaceFirst("/.*", ""))
                        .map(Verb::operands)
                        .orElse("");
        Set<String> words = new TreeSet<>();
        KEYWORD.matcher(operands).results().forEach(keyword -> words.add(keyword.group()));
        if (operands.contains("COMMAND")) {
            session.language().verbs().forEach(verb -> words.add(verb.name()));
        }
        if (operands.contains("IMAGE")) {
            Sample.all().forEach(sample -> words.add(sample.name()));
        }
        if (operands.contains("IMAGE") || operands.contains("FILE")) {
            new Completers.FileNameCompleter().complete(reader, line, candidates);
        }
        if (TAKES_NAMES.matcher(operands).find() && session.loaded().isPresent()) {
            // A name may follow an operator with no space between.
            String before = LAST_NAME
                    .matcher(line.word().substring(0, line.wordCursor()))
                    .replaceFirst("");
            names(session.machine()).forEach(name -> words.add(before + name));
        }
        words.forEach(word -> candidates.add(new Candidate(word)));
    }

    private static List<String> names(Machine machine) {
        List<String> names = new ArrayList<>();
        for (Cpu core : machine.cores()) {
            machine.imageOn(core).symbols().all().forEach(symbol -> names.add(symbol.name()));
        }
        machine.running().debugView().registers().forEach(register -> names.add("$" + register.name()));
        names.add("$cycles");
        return names;
    }
}
