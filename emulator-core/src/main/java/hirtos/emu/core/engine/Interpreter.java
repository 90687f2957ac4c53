package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Operation;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Ram;
import org.jspecify.annotations.Nullable;

/** Runs instructions one at a time. Every trap, device access and system instruction goes through here. */
final class Interpreter {
    private final CodeCache code;
    private final Ram ram;

    Interpreter(CodeCache code) {
        this.code = code;
        this.ram = code.ram;
    }

    /**
     * Runs the instruction at {@code start}, and goes on until a jump, translated code, the deadline or a need for
     * attention. Gives the site that the core has reached.
     */
    Site run(Cpu cpu, Site start) {
        Site site = start;
        while (true) {
            Site.Decoded decoded = site.decoded;
            if (decoded == null) {
                if (code.emptyIfFull()) {
                    return interrupted(cpu);
                }
                decoded = code.decode(site);
            }
            Instruction instruction = decoded.instruction();
            if (!cpu.executable.contains(site.address(), instruction.length())
                    && !cpu.fetch(site.address(), instruction.length())) {
                return abandon(cpu);
            }
            Site jumped = execute(cpu, site, decoded.steps(), instruction.cycles());
            if (jumped != null) {
                return jumped;
            }
            site = decoded.next();
            retire(cpu, instruction.cycles(), site);
            if (cpu.attention || cpu.cycles >= cpu.deadline || site.region != Region.NONE) {
                return site;
            }
        }
    }

    /** Gives null if the instruction ran to its end and has yet to be retired, or else where the core has gone. */
    private @Nullable Site execute(Cpu cpu, Site site, Step first, int cycles) {
        int[] slots = cpu.slots;
        for (Step step = first; step.kind != Step.END; step = step.next) {
            int a = slots[step.a];
            int b = slots[step.b] + step.constant;
            switch (step.kind) {
                case Step.ADD -> slots[step.result] = a + b;
                case Step.APPLY -> slots[step.result] = step.op.apply(a, b);
                case Step.CALL -> slots[step.result] = ((Helper) step.detail).apply(a, b);
                case Step.OPERATE -> ((Operation) step.detail).apply(slots);
                case Step.WAIT -> cpu.cycles += b;
                case Step.LOAD, Step.LOAD_SIGNED -> {
                    if (!load(cpu, step, b)) {
                        return abandon(cpu);
                    }
                }
                case Step.STORE -> {
                    if (cpu.table.canWrite(b, step.amount)) {
                        ram.writeCleared(b, step.amount, a);
                    } else if (!cpu.store(b, step.amount, a)) {
                        return abandon(cpu);
                    }
                }
                case Step.GUARD -> {
                    if (step.op.apply(a, b) == 0) {
                        return null;
                    }
                }
                case Step.JUMP -> {
                    Site target = site.target.pc == b && site.target != site ? site.target : link(site, step, b);
                    retire(cpu, cycles + step.amount, target);
                    return target;
                }
                default -> {
                    if (step.kind == Step.PERFORM_IF && b == 0) {
                        continue;
                    }
                    cpu.attention = true;
                    Effect.Flow flow = ((Effect) step.detail).perform(cpu);
                    if (flow == Effect.Flow.JUMPED) {
                        retire(cpu, cycles, interrupted(cpu));
                    }
                    if (flow != Effect.Flow.NEXT) {
                        return flow == Effect.Flow.TRAPPED ? abandon(cpu) : interrupted(cpu);
                    }
                }
            }
        }
        return null;
    }

    private boolean load(Cpu cpu, Step step, int address) {
        int value;
        if (cpu.table.canRead(address, step.amount)) {
            value = ram.readCleared(address, step.amount);
        } else {
            long loaded = cpu.load(address, step.amount);
            if (loaded == Cpu.TRAPPED) {
                return false;
            }
            value = (int) loaded;
        }
        int spare = step.kind == Step.LOAD_SIGNED ? 32 - 8 * step.amount : 0;
        cpu.slots[step.result] = value << spare >> spare;
        return true;
    }

    /** Finds a jump's new target, and notes what that shows of the program's functions. */
    private Site link(Site from, Step jump, int pc) {
        Site target = code.site(pc, 0);
        if (jump.detail == Stmt.Jump.Kind.CALL) {
            target.function = target;
        } else if (jump.detail == Stmt.Jump.Kind.BRANCH && target.decoded == null && !target.callBoundary) {
            target.function = from.function;
        }
        target.callBoundary |= jump.detail != Stmt.Jump.Kind.BRANCH;
        from.target = target;
        return target;
    }

    private static void retire(Cpu cpu, int cycles, Site next) {
        cpu.cycles += cycles;
        cpu.instructions++;
        cpu.pc = next.pc;
        cpu.context = next.context;
    }

    private Site abandon(Cpu cpu) {
        cpu.abandoned++;
        return interrupted(cpu);
    }

    private Site interrupted(Cpu cpu) {
        cpu.attention = true;
        return code.site(cpu.pc, cpu.context);
    }
}
