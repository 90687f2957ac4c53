package hirtos.emu.console.trace;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.console.run.Backtrace;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.Observer;
import hirtos.emu.core.debuginfo.LineRow;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Range;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts how often each instruction runs and each jump is taken, and in the end puts that in terms of the source. */
final class Coverage implements Sink, Observer {
    private final Tracer tracer;
    private final OutputFile file;

    // Partitions run from memory of their own, so addresses tell their images apart.
    private final Counts runs = new Counts();
    private final Counts jumps = new Counts();

    Coverage(Tracer tracer, OutputFile file) {
        this.tracer = tracer;
        this.file = file;
        if (tracer.machine.images().stream()
                .flatMap(Coverage::ownRows)
                .findAny()
                .isEmpty()) {
            throw new BadInputException("--coverage: " + tracer.machine.image().name()
                    + " has no source lines; run an ELF file that was built with -g");
        }
    }

    private static Stream<LineRow> ownRows(Image image) {
        Map<String, Boolean> library = new HashMap<>();
        return image.debugInfo()
                .lines()
                .rows()
                .filter(row ->
                        row.line().line() > 0 && (row.statement() || !row.code().isEmpty()))
                .filter(row -> !library.computeIfAbsent(row.line().file(), Backtrace::isLibrary));
    }

    @Override
    public void before(Cpu cpu, Instruction instruction) {
        runs.add(cpu.pc);
    }

    @Override
    public void jumped(Cpu cpu, int from, Stmt.Jump.Kind kind) {
        jumps.add(from);
    }

    @Override
    public void close() {
        Lcov report = new Lcov();
        for (Image image : tracer.machine.images()) {
            Functions functions = tracer.functions(image);
            Map<Functions.Extent, List<LineRow>> bodies = ownRows(image)
                    .collect(Collectors.groupingBy(
                            row -> functions.at((int) row.code().start()), LinkedHashMap::new, Collectors.toList()));
            bodies.forEach((function, rows) -> {
                addLines(report, rows);
                image.symbols()
                        .functionAt((int) function.code().start())
                        .ifPresent(symbol -> addFunction(report, symbol, function.code(), rows));
            });
            image.debugInfo()
                    .inlinedCopies()
                    .forEach(copy ->
                            copy.declaredAt().ifPresent(line -> report.inlined(line, Track.printable(copy.symbol()))));
        }
        report.write(file);
        file.close();
    }

    /** Within one function, a line ran as often as its busiest instruction. */
    private void addLines(Lcov report, List<LineRow> rows) {
        Map<SourceLine, Long> counts = new HashMap<>();
        for (LineRow row : rows) {
            long count = Math.max(runs.at((int) row.code().start()), runs.most(row.code()));
            counts.merge(row.line(), count, Math::max);
        }
        counts.forEach(report::line);
    }

    private void addFunction(Lcov report, Symbol symbol, Range code, List<LineRow> rows) {
        NavigableMap<Long, LineRow> byAddress = new TreeMap<>();
        rows.forEach(row -> byAddress.put(row.code().start(), row));
        Map<SourceLine, Integer> ordinals = new HashMap<>();
        long calls = runs.at(symbol.address());
        for (Map.Entry<Long, Instruction> found :
                jumpsIn(code, symbol.thumb() ? 1 : 0, byAddress.keySet()).entrySet()) {
            int address = found.getKey().intValue();
            Stmt.Jump jump = Objects.requireNonNull(found.getValue().jump());
            if (jump.kind() == Stmt.Jump.Kind.BRANCH && targetOf(jump) == code.start()) {
                // A loop may begin at the function's first instruction.
                calls -= jumps.at(address);
            }
            Map.Entry<Long, LineRow> row = byAddress.floorEntry(found.getKey());
            if (found.getValue().has(Stmt.Guard.class)
                    && row != null
                    && row.getValue().code().contains(address)) {
                SourceLine line = row.getValue().line();
                report.branch(line, ordinals.merge(line, 1, Integer::sum) - 1, runs.at(address), jumps.at(address));
            }
        }
        if (symbol.size() > 0 && rows.get(0).code().start() == Integer.toUnsignedLong(symbol.address())) {
            report.function(rows.get(0).line(), Track.printable(symbol.name()), calls);
        }
    }

    /** Follows the flow from the start of each row, which keeps it out of the constants that lie among the code. */
    private Map<Long, Instruction> jumpsIn(Range code, int thumb, Set<Long> starts) {
        Decoder decoder = tracer.machine.cores().get(0).decoder();
        Map<Long, Instruction> found = new TreeMap<>();
        Set<Long> seen = new HashSet<>();
        Deque<Long> work = new ArrayDeque<>(starts);
        while (!work.isEmpty()) {
            long at = work.remove();
            int context = 0;
            while (code.contains((int) at) && tracer.machine.ram().contains((int) at, 2) && seen.add(at)) {
                Instruction instruction = decoder.decode(tracer.machine.ram()::halfword, (int) at | thumb, context);
                Stmt.Jump jump = instruction.jump();
                if (jump != null) {
                    found.put(at, instruction);
                    if (jump.kind() == Stmt.Jump.Kind.BRANCH && targetOf(jump) >= 0) {
                        work.add(targetOf(jump));
                    }
                    if (jump.kind() != Stmt.Jump.Kind.CALL && !instruction.has(Stmt.Guard.class)) {
                        break;
                    }
                }
                at += instruction.length();
                context = instruction.nextContext();
            }
        }
        return found;
    }

    /** Negative if it depends on the run. */
    private static long targetOf(Stmt.Jump jump) {
        return jump.target() instanceof Expr.Const target ? Integer.toUnsignedLong(target.value() & ~1) : -1;
    }
}
