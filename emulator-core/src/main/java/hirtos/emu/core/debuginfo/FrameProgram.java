package hirtos.emu.core.debuginfo;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Runs call frame instructions up to one address (DWARF 5, 6.4.2). */
final class FrameProgram {
    private static final int MOST_RULES = 512;

    private record Row(int base, int offset, @Nullable Cursor expression, Map<Integer, FrameRules.Rule> rules) {}

    private final CallFrames.Common common;
    private final long wanted;
    private final Deque<Row> remembered = new ArrayDeque<>();
    private Map<Integer, FrameRules.Rule> initial = Map.of();
    private Row row = new Row(-1, 0, null, new HashMap<>());
    private long address;

    FrameProgram(CallFrames.Common common, long start, long wanted) {
        this.common = common;
        this.address = start;
        this.wanted = wanted;
    }

    FrameRules run(Cursor program) throws DamagedException {
        execute(common.program().rest());
        initial = Map.copyOf(row.rules);
        execute(program.rest());
        Cursor expression = row.expression;
        return new FrameRules(
                expression == null
                        ? FrameRules.registerPlus(row.base, row.offset)
                        : frame -> word(machine(frame).value(expression)),
                Map.copyOf(row.rules),
                common.returnColumn());
    }

    private void execute(Cursor in) throws DamagedException {
        while (in.hasMore() && address <= wanted) {
            int code = in.u8();
            switch (code >> 6) {
                case 1 -> address += (code & 63) * common.codeFactor(); // advance_loc
                case 2 -> set(code & 63, FrameRules.savedAt(scaled(in.uleb()))); // offset
                case 3 -> restore(code & 63);
                default -> extended(code, in);
            }
            if (remembered.size() > MOST_RULES || row.rules.size() > MOST_RULES) {
                throw new DamagedException("too many rules");
            }
        }
    }

    private void extended(int code, Cursor in) throws DamagedException {
        switch (code) {
            case 0x00 -> {} // nop
            case 0x01 -> address = in.unsigned(4); // set_loc
            case 0x02, 0x03, 0x04 -> address += in.unsigned(1 << (code - 2)) * common.codeFactor(); // advance_loc1 to 4
            case 0x05 -> set(in.uleb(), FrameRules.savedAt(scaled(in.uleb()))); // offset_extended
            case 0x06 -> restore((int) in.uleb()); // restore_extended
            case 0x07 -> set(in.uleb(), (frame, base, index) -> OptionalInt.empty()); // undefined
            case 0x08, 0x09 -> { // same_value, register
                long number = in.uleb();
                int holder = (int) (code == 0x08 ? number : in.uleb());
                set(number, (frame, base, index) -> frame.register(holder, index));
            }
            case 0x0A -> remembered.push(new Row(row.base, row.offset, row.expression, new HashMap<>(row.rules)));
            case 0x0B -> row = remembered.isEmpty() ? row : remembered.pop();
            case 0x0C -> define(in.uleb(), (int) in.uleb()); // def_cfa
            case 0x0D -> define(in.uleb(), row.offset); // def_cfa_register
            case 0x0E -> define(row.base, (int) in.uleb()); // def_cfa_offset
            case 0x0F -> row = new Row(row.base, row.offset, in.take(in.uleb()), row.rules); // def_cfa_expression
            case 0x10, 0x16 -> set(in.uleb(), computed(in.take(in.uleb()), code == 0x10)); // expression, val_expression
            case 0x11 -> set(in.uleb(), FrameRules.savedAt(scaled(in.sleb()))); // offset_extended_sf
            case 0x12 -> define(in.uleb(), scaled(in.sleb())); // def_cfa_sf
            case 0x13 -> define(row.base, scaled(in.sleb())); // def_cfa_offset_sf
            case 0x14, 0x15 -> { // val_offset, val_offset_sf
                long number = in.uleb();
                int offset = scaled(code == 0x14 ? in.uleb() : in.sleb());
                set(number, (frame, base, index) -> OptionalInt.of(base + offset));
            }
            case 0x2E -> in.uleb(); // GNU_args_size
            default -> throw new DamagedException("call frame instruction " + code);
        }
    }

    private static FrameRules.Rule computed(Cursor expression, boolean isAddress) {
        return (frame, base, index) -> {
            OptionalInt value = word(machine(frame).pushing(base).value(expression));
            return isAddress && value.isPresent() ? FrameRules.word(frame, value.getAsInt() + 4 * index) : value;
        };
    }

    private static StackMachine machine(FrameState frame) {
        return new StackMachine(frame, null, OptionalInt::empty);
    }

    static OptionalInt word(OptionalLong value) {
        return value.isPresent() ? OptionalInt.of((int) value.getAsLong()) : OptionalInt.empty();
    }

    private int scaled(long offset) {
        return (int) (offset * common.dataFactor());
    }

    private void define(long base, int offset) {
        row = new Row((int) base, offset, null, row.rules);
    }

    private void set(long number, FrameRules.Rule rule) {
        row.rules.put((int) number, rule);
    }

    private void restore(int number) {
        row.rules.compute(number, (key, old) -> initial.get(key));
    }
}
