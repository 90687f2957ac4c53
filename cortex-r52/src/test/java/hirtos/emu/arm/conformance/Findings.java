package hirtos.emu.arm.conformance;

import hirtos.emu.arm.isa.Row;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The tally of a comparison with another implementation. */
final class Findings {
    private static final int EXAMPLES = Integer.getInteger("examples", 2);

    private final List<Row> rows;
    private final Set<Row> agreed = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<String, Integer> excused = new TreeMap<>();
    private final Map<String, Integer> failures = new TreeMap<>();
    private final Map<String, String> examples = new HashMap<>();
    private final Map<Row, String> excuses = new IdentityHashMap<>();
    private long agreements;
    private long undefined;

    Findings(List<Row> rows) {
        this.rows = rows;
    }

    /** {@code hit} is whether the instruction showed its row's meaning, and was not just refused. */
    void agree(Specimen specimen, boolean hit) {
        agreements++;
        undefined += specimen.isUndefined() ? 1 : 0;
        if (hit) {
            agreed.add(specimen.insn().row());
        }
    }

    void excuse(Specimen specimen, String reason) {
        excused.merge(reason, 1, Integer::sum);
        excuses.put(specimen.insn().row(), reason);
    }

    void disagree(String kind, Supplier<String> example) {
        if (failures.merge(kind, 1, Integer::sum) <= EXAMPLES) {
            examples.merge(kind, "    " + example.get() + "\n", String::concat);
        }
    }

    long compared() {
        return agreements + failures.values().stream().mapToLong(count -> count).sum();
    }

    /** The rows that no agreement has hit, and that have no excuse. */
    List<String> missedRows() {
        return rows.stream()
                .filter(row -> !agreed.contains(row) && !excuses.containsKey(row))
                .map(Specimen::nameOf)
                .toList();
    }

    List<Row> rowsNeverCompared() {
        return rows.stream().filter(row -> !agreed.contains(row)).toList();
    }

    String disagreements() {
        StringBuilder text = new StringBuilder();
        failures.forEach((kind, count) -> text.append(count + " x " + kind + "\n" + examples.get(kind)));
        return text.toString();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(disagreements());
        missedRows().forEach(row -> text.append("never hit: " + row + "\n"));
        excused.forEach((reason, count) -> text.append("not compared: " + count + " x " + reason + "\n"));
        List<Row> left = rowsNeverCompared();
        String unseen = left.stream()
                .filter(excuses::containsKey)
                .map(row -> row.syntax().split("\\{c}| ", -1)[0])
                .distinct()
                .collect(Collectors.joining(" "));
        text.append("rows with no case compared: " + unseen);
        return text
                + String.format(
                        "%n%d agree (%d UNDEFINED), %d differ; %d of %d rows hit",
                        agreements, undefined, compared() - agreements, rows.size() - left.size(), rows.size());
    }
}
