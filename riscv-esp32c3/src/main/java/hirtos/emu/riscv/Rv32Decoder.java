package hirtos.emu.riscv;

import hirtos.emu.core.Hex;
import hirtos.emu.core.decode.DecodeTable;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Ir;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes and disassembles RV32IMC from the {@link InstructionTable}. Harts that share one share translated code. */
public final class Rv32Decoder implements Decoder {
    private final DecodeTable<Row> full;
    private final DecodeTable<Row> compressed;

    public Rv32Decoder() {
        List<Row> longRows = new ArrayList<>();
        List<Row> shortRows = new ArrayList<>();
        for (Row row : InstructionTable.rows()) {
            (row.encoding().length() == 4 ? longRows : shortRows).add(row);
        }
        full = new DecodeTable<>(longRows, Row::encoding, 0x707F);
        compressed = new DecodeTable<>(shortRows, Row::encoding, 0xE003);
    }

    /** The bits of the instruction at {@code pc}. Where there is no RAM they mean nothing: the fetch will fault. */
    static int wordAt(Code code, int pc) {
        int low = Math.max(0, code.halfword(pc));
        return lengthOf(low) == 2 ? low : low | code.halfword(pc + 2) << 16;
    }

    static int lengthOf(int word) {
        return (word & 3) == 3 ? 4 : 2;
    }

    @Nullable
    Row rowFor(int word) {
        Row row = (lengthOf(word) == 4 ? full : compressed).find(word);
        return row == null || row.layout().isReserved(word) ? null : row;
    }

    @Override
    public Instruction decode(Code code, int pc, int context) {
        int word = wordAt(code, pc);
        int length = lengthOf(word);
        Row row = rowFor(word);
        Ir ir = new Ir();
        if (row == null) {
            ir.perform(cpu -> ((Hart) cpu).illegalInstruction());
            return ir.finish(length, 0, 0);
        }
        Operands operands = row.layout().operands(word);
        row.meaning().accept(new Semantics(ir, operands, pc, length));
        boolean stalls = row.timing() == Timing.LOAD && reads(wordAt(code, pc + length), operands.rd());
        return ir.finish(length, row.timing().cycles + (stalls ? Timing.LOAD_USE : 0), 0);
    }

    private boolean reads(int word, int register) {
        Row row = rowFor(word);
        if (row == null || register == 0) {
            return false;
        }
        Operands operands = row.layout().operands(word);
        return operands.rs1() == register || operands.rs2() == register;
    }

    /** The argument registers a0 to a6, sp and s0. */
    @Override
    public List<Integer> busiestSlots() {
        return List.of(15, 14, 13, 10, 11, 12, 2, 8, 16);
    }

    @Override
    public int lastingBulkSlots() {
        return CsrSlots.COUNT;
    }

    @Override
    public String disassemble(Code code, int pc, int context) {
        int word = wordAt(code, pc);
        Row row = rowFor(word);
        return row == null
                ? "." + lengthOf(word) + "byte " + Hex.of(word)
                : Syntax.fill(row.syntax(), row.layout().operands(word), pc);
    }
}
