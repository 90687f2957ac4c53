package hirtos.emu.arm.simd;

import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Row;
import hirtos.emu.arm.isa.Rows;
import java.util.List;
import java.util.function.Consumer;

/** Builds the decoder's tables for floating point and for Advanced SIMD. */
public final class VectorRows {
    /** The type suffix of an instruction that has signed and unsigned forms. */
    static final String SIGNED = ".{U?u:s}{w}";

    private final Rows rows = new Rows();

    private VectorRows() {}

    /** Whether an A32 word is one for coprocessors 10 and 11, which {@link #floatingPoint} has. */
    public static boolean isFloatingPoint(int word) {
        return (word & 0x0C00_0E00) == 0x0C00_0A00 && (word & 0x0300_0000) != 0x0300_0000;
    }

    public static List<Row> floatingPoint() {
        VectorRows table = new VectorRows();
        FloatInstructions.define(table);
        FloatTransfers.define(table);
        return table.rows.all();
    }

    /** Whether an A32 word is one that {@link #advancedSimd} has. */
    public static boolean isAdvancedSimd(int word) {
        return (word & 0xFE00_0000) == 0xF200_0000 || (word & 0xFF10_0000) == 0xF400_0000;
    }

    public static List<Row> advancedSimd() {
        VectorRows table = new VectorRows();
        ThreeRegisters.defineSameLength(table);
        ThreeRegisters.defineDifferentLengths(table);
        ThreeRegisters.defineByScalar(table);
        TwoRegisters.define(table);
        ImmediateShifts.define(table);
        Immediates.define(table);
        Permutations.define(table);
        StructureTransfers.define(table);
        return table.rows.all();
    }

    /** An instruction that needs floating point to be enabled. One with no condition should not be in an IT block. */
    void scalar(String pattern, String syntax, Cost cost, Consumer<Insn> meaning) {
        rows.a32(pattern, syntax, cost, insn -> {
            insn.requireFloatingPoint(false);
            meaning.accept(insn);
            insn.toleratedIf(insn.inItBlock() && !insn.has('c'));
        });
    }

    /** The same as {@link #vector}, with the condition put after the mnemonic. Only an IT block can give it one. */
    void advanced(String pattern, String syntax, Cost cost, Consumer<Insn> meaning) {
        int end = syntax.contains(".") ? syntax.indexOf('.') : syntax.indexOf(' ');
        vector(pattern, syntax.substring(0, end) + "{c}" + syntax.substring(end), cost, meaning);
    }

    /** An instruction that needs Advanced SIMD to be enabled. With field {@code I}, it should not be in an IT block. */
    void vector(String pattern, String syntax, Cost cost, Consumer<Insn> meaning) {
        rows.a32(pattern, syntax, cost, insn -> {
            insn.requireFloatingPoint(true);
            meaning.accept(insn);
            insn.toleratedIf(insn.inItBlock() && insn.is('I'));
        });
    }

    /** An instruction that the core checks for itself. */
    void system(String pattern, String syntax, Consumer<Insn> meaning) {
        rows.a32(pattern, syntax, Cost.SYSTEM, meaning);
    }
}
