package hirtos.emu.core.debuginfo;

import java.util.ArrayList;
import java.util.List;

/** One unit of {@code .debug_line}, and the state machine that turns it into rows (DWARF 5, 6.2). */
final class LineProgram {
    private static final int LNS_COPY = 1;
    private static final int LNS_ADVANCE_PC = 2;
    private static final int LNS_ADVANCE_LINE = 3;
    private static final int LNS_SET_FILE = 4;
    private static final int LNS_NEGATE_STMT = 6;
    private static final int LNS_CONST_ADD_PC = 8;
    private static final int LNS_FIXED_ADVANCE_PC = 9;
    private static final int LNS_SET_PROLOGUE_END = 10;

    private static final int LNE_END_SEQUENCE = 1;
    private static final int LNE_SET_ADDRESS = 2;
    private static final int LNE_DEFINE_FILE = 3;

    /** About what a row takes on the heap. */
    private static final int ROW_BYTES = 48;

    private final Sections sections;
    private final Cursor program;
    private final int instructionLength;
    private final int lineBase;
    private final int lineRange;
    private final int opcodeBase;
    private final int[] operandCounts = new int[256];
    private final boolean statementByDefault;
    final FileTable files;

    private final List<Sequence.Row> rows = new ArrayList<>();
    private long address;
    private int file = 1;
    private int line = 1;
    private boolean statement;
    private boolean endsPrologue;

    /** {@code unit} is what follows the unit's length. */
    LineProgram(Cursor unit, int offsetSize, Sections sections, String folder) throws DamagedException {
        int version = (int) unit.unsigned(2);
        if (version < 2 || version > 5) {
            throw new DamagedException("version " + version);
        }
        unit.take(version >= 5 ? 2 : 0); // address_size, segment_selector_size
        Cursor header = unit.take(unit.unsigned(offsetSize));
        this.sections = sections;
        program = unit;
        instructionLength = header.u8();
        header.take(version >= 4 ? 1 : 0); // maximum_operations_per_instruction
        statementByDefault = header.u8() != 0;
        statement = statementByDefault;
        lineBase = (byte) header.u8();
        lineRange = header.u8();
        opcodeBase = header.u8();
        if (lineRange == 0) {
            throw new DamagedException("a line range of 0");
        }
        for (int opcode = 1; opcode < opcodeBase; opcode++) {
            operandCounts[opcode] = header.u8();
        }
        files = new FileTable(header, version, offsetSize, sections, folder);
    }

    /** Adds each sequence as it ends, so that those before any damage are kept. */
    void run(List<Sequence> sequences) throws DamagedException {
        while (program.hasMore()) {
            int opcode = program.u8();
            if (opcode == 0) {
                extended(program.take(program.uleb()), sequences);
            } else if (opcode < opcodeBase) {
                standard(opcode);
            } else {
                advance((opcode - opcodeBase) / lineRange);
                line += lineBase + (opcode - opcodeBase) % lineRange;
                addRow();
            }
        }
    }

    private void standard(int opcode) throws DamagedException {
        switch (opcode) {
            case LNS_COPY -> addRow();
            case LNS_ADVANCE_PC -> advance(program.uleb());
            case LNS_ADVANCE_LINE -> line += (int) program.sleb();
            case LNS_SET_FILE -> file = (int) program.uleb();
            case LNS_NEGATE_STMT -> statement = !statement;
            case LNS_SET_PROLOGUE_END -> endsPrologue = true;
            case LNS_CONST_ADD_PC -> advance((255 - opcodeBase) / lineRange);
            case LNS_FIXED_ADVANCE_PC -> address += program.unsigned(2);
            default -> {
                for (int i = 0; i < operandCounts[opcode]; i++) {
                    program.uleb();
                }
            }
        }
    }

    private void extended(Cursor instruction, List<Sequence> sequences) throws DamagedException {
        switch (instruction.hasMore() ? instruction.u8() : 0) {
            case LNE_END_SEQUENCE -> {
                if (!rows.isEmpty()) {
                    sections.spend(ROW_BYTES);
                    sequences.add(new Sequence(List.copyOf(rows), address, files));
                }
                rows.clear();
                statement = statementByDefault;
                address = 0;
                file = 1;
                line = 1;
            }
            case LNE_SET_ADDRESS -> address = instruction.unsigned(4);
            case LNE_DEFINE_FILE -> files.define(instruction.string(), instruction);
            default -> {
                // Discriminators and vendors' extensions say nothing of lines.
            }
        }
    }

    private void advance(long operations) {
        address += operations * instructionLength;
    }

    private void addRow() throws DamagedException {
        sections.spend(ROW_BYTES);
        rows.add(new Sequence.Row(address, file, line, statement, endsPrologue));
        endsPrologue = false;
    }
}
