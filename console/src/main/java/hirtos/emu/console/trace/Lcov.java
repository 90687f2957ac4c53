package hirtos.emu.console.trace;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.core.debuginfo.SourceLine;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A tracefile as geninfo(1) describes it. Counts for one place add up, as those of several copies of a function do. */
final class Lcov {
    private record Function(int line, long calls) {}

    private record Branch(long runs, long taken) {}

    private static final class Source {
        final Map<String, Function> functions = new TreeMap<>();
        final Map<Integer, Map<Integer, Branch>> branches = new TreeMap<>();
        final NavigableMap<Integer, Long> lines = new TreeMap<>();
        final Set<String> inlined = new HashSet<>();

        /**
         * An inlined function ran as often as the first of its lines that did, and is left out if none of them has
         * code. The entry point that GCC gives will not do, as it may be an instruction that was moved out of a loop.
         */
        void countInlined() {
            NavigableSet<Integer> starts = new TreeSet<>(List.of(Integer.MAX_VALUE));
            functions.values().forEach(function -> starts.add(function.line));
            for (String name : inlined) {
                functions.computeIfPresent(name, (key, function) -> {
                    int end = Objects.requireNonNullElse(starts.higher(function.line), function.line);
                    Collection<Long> counts = lines.subMap(function.line, end).values();
                    long first = counts.stream()
                            .filter(count -> count > 0)
                            .findFirst()
                            .orElse(0L);
                    return counts.isEmpty() ? null : new Function(function.line, Math.max(function.calls, first));
                });
            }
            // As in gcov, a function's heading is a line. genhtml 2.5 refuses a file in which it is not.
            functions.values().forEach(function -> lines.putIfAbsent(function.line, function.calls));
        }
    }

    private final Map<String, Source> sources = new TreeMap<>();

    void line(SourceLine line, long count) {
        source(line).lines.merge(line.line(), count, Long::sum);
    }

    void function(SourceLine line, String name, long calls) {
        source(line)
                .functions
                .merge(name, new Function(line.line(), calls), (a, b) -> new Function(a.line, a.calls + b.calls));
    }

    /** A file that has no lines so far, such as a library's header, stays out. */
    void inlined(SourceLine line, String name) {
        if (sources.containsKey(line.file())) {
            function(line, name, 0);
            source(line).inlined.add(name);
        }
    }

    /** {@code ordinal} counts the conditional jumps of the line. */
    void branch(SourceLine line, int ordinal, long runs, long taken) {
        source(line)
                .branches
                .computeIfAbsent(line.line(), key -> new TreeMap<>())
                .merge(ordinal, new Branch(runs, taken), (a, b) -> new Branch(a.runs + b.runs, a.taken + b.taken));
    }

    private Source source(SourceLine line) {
        return sources.computeIfAbsent(line.file(), key -> new Source());
    }

    void write(OutputFile file) {
        sources.forEach((path, source) -> {
            source.countInlined();
            file.write("TN:\nSF:" + path.replaceAll("\\p{Cc}", "?") + "\n");
            source.functions.forEach((name, function) -> file.write("FN:" + function.line + "," + name + "\n"));
            source.functions.forEach((name, function) -> file.write("FNDA:" + function.calls + "," + name + "\n"));
            totals(
                    file,
                    "FN",
                    source.functions.values().stream().map(Function::calls).toList());
            List<Long> ways = new ArrayList<>();
            source.branches.forEach((line, branches) -> branches.forEach((ordinal, branch) -> {
                long[] counts = {branch.runs - branch.taken, branch.taken};
                for (int way = 0; way < counts.length; way++) {
                    String count = branch.runs == 0 ? "-" : Long.toString(counts[way]);
                    file.write("BRDA:" + line + ",0," + ((2 * ordinal) + way) + "," + count + "\n");
                    ways.add(counts[way]);
                }
            }));
            totals(file, "BR", ways);
            source.lines.forEach((line, count) -> file.write("DA:" + line + "," + count + "\n"));
            totals(file, "L", source.lines.values());
            file.write("end_of_record\n");
        });
    }

    private static void totals(OutputFile file, String kind, Collection<Long> counts) {
        long hit = counts.stream().filter(count -> count > 0).count();
        file.write(kind + "F:" + counts.size() + "\n" + kind + "H:" + hit + "\n");
    }
}
