package hirtos.emu.riscv;

import hirtos.emu.core.Hash;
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
    private static final int REMEMBERED_BITS = 14;

    /** Programs repeat their instructions, and each after a load is looked ahead at. */
    private final @Nullable Known[] remembered = new Known[1 << REMEMBERED_BITS];

    /** {@code anywhere} is the instruction without a stall, if its address makes no difference to it. */
    private record Known(
            int word, Row row, Operands operands, @Nullable Instruction anywhere) {}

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
        Known known = recall(word);
        if (known == null) {
            Ir ir = new Ir();
            ir.perform(cpu -> ((Hart) cpu).illegalInstruction());
            return ir.finish(lengthOf(word), 0, 0);
        }
        Instruction plain = known.anywhere == null ? interpret(known, pc) : known.anywhere;
        boolean stalls =
                known.row.timing() == Timing.LOAD && reads(wordAt(code, pc + plain.length()), known.operands.rd());
        return stalls ? new Instruction(plain.length(), plain.cycles() + Timing.LOAD_USE, 0, plain.body()) : plain;
    }

    private @Nullable Known recall(int word) {
        int index = Hash.index(word, REMEMBERED_BITS);
        if (remembered[index] == null || remembered[index].word != word) {
            Row row = rowFor(word);
            remembered[index] =
                    row == null ? null : new Known(word, row, row.layout().operands(word), null);
        }
        return remembered[index];
    }

    private Instruction interpret(Known known, int pc) {
        Ir ir = new Ir();
        int length = lengthOf(known.word);
        Semantics semantics = new Semantics(ir, known.operands, pc, length);
        known.row.meaning().accept(semantics);
        Instruction instruction = ir.finish(length, known.row.timing().cycles, 0);
        if (semantics.holdsAnywhere()) {
            remembered[Hash.index(known.word, REMEMBERED_BITS)] =
                    new Known(known.word, known.row, known.operands, instruction);
        }
        return instruction;
    }

    private boolean reads(int word, int register) {
        Known known = register == 0 ? null : recall(word);
        return known != null && (known.operands.rs1() == register || known.operands.rs2() == register);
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
