package hirtos.emu.arm.isa;

import hirtos.emu.core.decode.Encoding;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Collects the rows of a table. */
public final class Rows {
    private final List<Row> rows = new ArrayList<>();

    /** Every integer and system instruction. */
    public static List<Row> integer() {
        Rows rows = new Rows();
        DataProcessing.define(rows);
        Multiplies.define(rows);
        BitOperations.define(rows);
        Saturation.define(rows);
        Lanes.define(rows);
        SingleTransfers.define(rows);
        MultipleTransfers.define(rows);
        OrderedTransfers.define(rows);
        Branches.define(rows);
        Hints.define(rows);
        SystemInstructions.define(rows);
        return rows.all();
    }

    /** A pattern that starts with a condition leaves 1111 to the unconditional instructions. */
    public void a32(String pattern, String syntax, Cost cost, Consumer<Insn> meaning) {
        String whole = pattern.startsWith("cccc") ? pattern + " c!=15" : pattern;
        rows.add(new Row(Row.Set.A32, new Encoding(whole), syntax, cost, meaning));
    }

    /** Either length of T32; the first halfword is on the left. */
    void t32(String pattern, String syntax, Cost cost, Consumer<Insn> meaning) {
        Encoding encoding = new Encoding(pattern);
        rows.add(new Row(encoding.length() == 2 ? Row.Set.T16 : Row.Set.T32, encoding, syntax, cost, meaning));
    }

    /** An instruction in both sets. {@code patterns} are the A32 one, and then any T32 ones, between bars. */
    void all(String patterns, String syntax, Cost cost, Consumer<Insn> meaning) {
        String[] each = patterns.split("\\|", -1);
        a32(each[0], syntax, cost, meaning);
        for (int i = 1; i < each.length; i++) {
            t32(each[i], syntax, cost, meaning);
        }
    }

    public List<Row> all() {
        return List.copyOf(rows);
    }

    /** A number as part of a pattern. */
    public static String bits(int value, int width) {
        return Integer.toBinaryString(value | 1 << width).substring(1);
    }
}
