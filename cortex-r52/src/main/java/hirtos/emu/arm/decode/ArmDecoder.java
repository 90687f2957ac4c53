package hirtos.emu.arm.decode;

import hirtos.emu.arm.isa.Conditions;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Meaning;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.SystemActions;
import hirtos.emu.arm.isa.Usage;
import hirtos.emu.arm.isa.WaitStates;
import hirtos.emu.core.Hash;
import hirtos.emu.core.Hex;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes and disassembles A32 and T32 under one set of {@link Conditions}. The context is ITSTATE. */
public final class ArmDecoder implements Decoder {
    /** Looking ahead stops at a multiple of this, which all the instructions before it agree on. */
    private static final int WINDOW = 128;

    private static final int REMEMBERED_BITS = 14;

    /** In bytes. No compiler emits so many as code. */
    private static final int SUSPICIOUS_ZEROES = 8;

    private final InstructionSet set;
    private final Conditions conditions;
    private final WaitStates waits;

    private final Pipeline pipeline = new Pipeline();

    /** Programs repeat their instructions, and each is looked ahead at by those before it. */
    private final @Nullable Remembered[] remembered = new Remembered[1 << REMEMBERED_BITS];

    /** {@code pc} is where the meaning was worked out. */
    private record Remembered(long key, int pc, Meaning meaning) {}

    ArmDecoder(InstructionSet set, Conditions conditions, WaitStates waits) {
        this.set = set;
        this.conditions = conditions;
        this.waits = waits;
    }

    /** All that decoding knows of the instruction at {@code pc}. */
    public Insn examine(Code code, int pc, int context) {
        return set.interpret(InstructionSet.fetch(code, pc), new Insn.Place(pc, context, conditions, waits));
    }

    @Override
    public Instruction decode(Code code, int pc, int context) {
        if ((pc & 3) == 2) {
            Ir ir = new Ir();
            ir.perform(cpu -> ((SystemActions) cpu).alignmentFault(pc, Access.FETCH));
            return ir.finish(2, 0, 0);
        }
        Meaning meaning = meaningAt(code, pc, context, true);
        List<Usage> run = new ArrayList<>();
        run.add(meaning.usage());
        int last = pc;
        for (Usage usage = meaning.usage(); !endsRun(usage, last); run.add(usage)) {
            last += usage.length;
            usage = meaningAt(code, last, usage.nextContext, false).usage();
        }
        int length = meaning.usage().length;
        int cycles =
                pipeline.costOfFirst(run) + meaning.waits() + waits.ofFetch(conditions.instructions(), pc, pc + length);
        Instruction instruction = new Instruction(length, cycles, meaning.usage().nextContext, meaning.body());
        return startsZeroes(code, pc & ~1) ? suspected(instruction) : instruction;
    }

    private static boolean startsZeroes(Code code, int address) {
        for (int offset = 0; offset < SUSPICIOUS_ZEROES; offset += 2) {
            if (code.halfword(address + offset) != 0) {
                return false;
            }
        }
        return true;
    }

    /** The core looks at the whole page, so that what is decoded here depends on little of it. */
    private static Instruction suspected(Instruction zero) {
        List<Stmt> body = new ArrayList<>(zero.body());
        body.add(0, new Stmt.Perform(cpu -> ((SystemActions) cpu).stopInEmptyPage()));
        return new Instruction(zero.length(), zero.cycles(), zero.nextContext(), List.copyOf(body));
    }

    private static boolean endsRun(Usage usage, int pc) {
        return usage.jumps || usage.cost.unit == Cost.Unit.ALONE || (pc & (WINDOW - 1)) + usage.length >= WINDOW;
    }

    /** Unless the statements must be {@code exact}, they may be those of the same bytes somewhere else. */
    private Meaning meaningAt(Code code, int pc, int context, boolean exact) {
        InstructionSet.Fetched fetched = InstructionSet.fetch(code, pc);
        long key = ((long) ((context << 2) | (pc & 1)) << 32) | Integer.toUnsignedLong(fetched.word());
        int index = Hash.index(Long.hashCode(key), REMEMBERED_BITS);
        Remembered known = remembered[index];
        int mustMatch = exact ? -1 : 3;
        if (known == null
                || known.key != key
                || (((known.pc ^ pc) & mustMatch) != 0 && !known.meaning.holdsAnywhere())) {
            known = new Remembered(
                    key,
                    pc,
                    set.interpret(fetched, new Insn.Place(pc, context, conditions, waits))
                            .meaning());
            remembered[index] = known;
        }
        return known.meaning;
    }

    @Override
    public int lastingBulkSlots() {
        return Slots.SCRATCH - Slots.VECTORS;
    }

    @Override
    public List<Integer> busiestSlots() {
        return List.of(3, 2, 0, 1, 4, 5, Slots.SP, 6, 12);
    }

    @Override
    public String disassemble(Code code, int pc, int context) {
        return examine(code, pc, context)
                .text()
                .orElseGet(
                        () -> ".inst " + Hex.of(InstructionSet.fetch(code, pc).word()));
    }
}
