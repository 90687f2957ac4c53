package hirtos.emu.arm.decode;

import hirtos.emu.arm.isa.Conditions;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.SystemActions;
import hirtos.emu.arm.isa.Usage;
import hirtos.emu.arm.isa.WaitStates;
import hirtos.emu.core.Hex;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Decodes and disassembles A32 and T32 under one set of {@link Conditions}. The context is ITSTATE. */
public final class ArmDecoder implements Decoder {
    /** Looking ahead stops at a multiple of this, which all the instructions before it agree on. */
    private static final int WINDOW = 128;

    private static final int MOST_REMEMBERED = 50_000;

    /** In bytes. No compiler emits so many as code. */
    private static final int SUSPICIOUS_ZEROES = 8;

    private final InstructionSet set;
    private final Conditions conditions;
    private final WaitStates waits;

    /** An instruction is looked ahead at by each one before it. */
    private final Map<Long, Usage> usages = new HashMap<>();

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
        Insn insn = examine(code, pc, context);
        List<Usage> run = new ArrayList<>(List.of(insn.usage()));
        int last = pc;
        for (Usage usage = insn.usage(); !endsRun(usage, last); run.add(usage)) {
            last += usage.length;
            usage = usageAt(code, last, usage.nextContext);
        }
        Instruction instruction = insn.finish(Pipeline.costOfFirst(run));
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

    private Usage usageAt(Code code, int pc, int context) {
        if (usages.size() > MOST_REMEMBERED) {
            usages.clear();
        }
        long key = (long) (context << 2 | (pc & 3)) << 32
                | Integer.toUnsignedLong(InstructionSet.fetch(code, pc).word());
        Usage usage = usages.get(key);
        if (usage == null) {
            usage = examine(code, pc, context).usage();
            usages.put(key, usage);
        }
        return usage;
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
