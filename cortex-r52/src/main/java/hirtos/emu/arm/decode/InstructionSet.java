package hirtos.emu.arm.decode;

import hirtos.emu.arm.isa.Conditions;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Row;
import hirtos.emu.arm.isa.Rows;
import hirtos.emu.arm.isa.WaitStates;
import hirtos.emu.arm.simd.VectorRows;
import hirtos.emu.core.decode.DecodeTable;
import hirtos.emu.core.decode.Encoding;
import hirtos.emu.core.ir.Decoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All the tables, and a decoder for each {@link Conditions}. Cores that share one share translated code. */
public final class InstructionSet {
    /** An instruction as it lies in memory; for a 32-bit one in T32, the first halfword is the high one. */
    public record Fetched(int word, int length) {}

    private static final Row UNALLOCATED_WORD = unallocated(Row.Set.A32, "-".repeat(32));
    private static final Row UNALLOCATED_HALFWORD = unallocated(Row.Set.T16, "-".repeat(16));

    private final WaitStates waits;
    private final @Nullable ArmDecoder[] decoders = new ArmDecoder[Conditions.COUNT];
    private final List<Row> integerRows = Rows.integer();
    private final DecodeTable<Row> a32 = table(integerRows, Row.Set.A32, 0x0FF0_0010);
    private final DecodeTable<Row> t32 = table(integerRows, Row.Set.T32, 0xFFE0_8000);
    private final DecodeTable<Row> t16 = table(integerRows, Row.Set.T16, 0xFE00);

    /** Made when a program first needs it. */
    private @Nullable DecodeTable<Row> floatingPoint;

    private @Nullable DecodeTable<Row> advancedSimd;

    public InstructionSet(WaitStates waits) {
        this.waits = waits;
    }

    /** The same object for the same conditions. */
    public ArmDecoder decoder(Conditions conditions) {
        ArmDecoder decoder = decoders[conditions.index()];
        if (decoder == null) {
            decoder = new ArmDecoder(this, conditions, waits);
            decoders[conditions.index()] = decoder;
        }
        return decoder;
    }

    public List<Row> rows() {
        List<Row> rows = new ArrayList<>(integerRows);
        rows.addAll(floatingPoint().rows());
        rows.addAll(advancedSimd().rows());
        return rows;
    }

    /** The instruction at {@code pc}. Where there is no RAM it means nothing: the fetch will fault. */
    public static Fetched fetch(Decoder.Code code, int pc) {
        int first = Math.max(0, code.halfword(pc & ~1));
        if ((pc & 1) == 0) {
            return new Fetched(first | code.halfword(pc + 2) << 16, 4);
        }
        return first < 0xE800
                ? new Fetched(first, 2)
                : new Fetched(first << 16 | Math.max(0, code.halfword(pc + 1)), 4);
    }

    /** Finds the row, and runs its meaning. */
    Insn interpret(Fetched fetched, Insn.Place place) {
        int word = fetched.word;
        Row row;
        if (fetched.length == 2) {
            row = Objects.requireNonNullElse(t16.find(word), UNALLOCATED_HALFWORD);
        } else if ((place.pc() & 1) == 0 || isShared(word)) {
            word = (place.pc() & 1) == 0 ? word : asA32(word);
            row = a32TableFor(word).find(word);
        } else {
            row = t32.find(word);
        }
        return Insn.of(row == null ? UNALLOCATED_WORD : row, word, place);
    }

    private DecodeTable<Row> a32TableFor(int word) {
        return VectorRows.isFloatingPoint(word)
                ? floatingPoint()
                : VectorRows.isAdvancedSimd(word) ? advancedSimd() : a32;
    }

    private DecodeTable<Row> advancedSimd() {
        if (advancedSimd == null) {
            advancedSimd = table(VectorRows.advancedSimd(), Row.Set.A32, 0x0680_0F10);
        }
        return advancedSimd;
    }

    private DecodeTable<Row> floatingPoint() {
        if (floatingPoint == null) {
            floatingPoint = table(VectorRows.floatingPoint(), Row.Set.A32, 0x03B0_0050);
        }
        return floatingPoint;
    }

    /** Whether a T32 word is a coprocessor, floating-point or SIMD one, which differ from A32 only at the top. */
    private static boolean isShared(int word) {
        return (word & 0xEC00_0000) == 0xEC00_0000 || (word & 0xFF10_0000) == 0xF900_0000;
    }

    private static int asA32(int word) {
        if ((word & 0xEF00_0000) == 0xEF00_0000) {
            return 0xF200_0000 | (word >>> 4 & 0x0100_0000) | (word & 0x00FF_FFFF);
        }
        return word >>> 24 == 0xF9 ? 0xF400_0000 | (word & 0x00FF_FFFF) : word;
    }

    private static DecodeTable<Row> table(List<Row> rows, Row.Set set, int keyBits) {
        List<Row> chosen = new ArrayList<>();
        for (Row row : rows) {
            if (row.set() == set) {
                chosen.add(row);
            }
        }
        return new DecodeTable<>(chosen, Row::encoding, keyBits);
    }

    private static Row unallocated(Row.Set set, String pattern) {
        return new Row(set, new Encoding(pattern), "", Cost.SYSTEM, insn -> insn.undefinedIf(true));
    }
}
