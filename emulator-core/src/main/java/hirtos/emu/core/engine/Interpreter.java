package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Operation;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Ram;
import java.util.Objects;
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
            if (!cpu.executable.contains(site.address(), decoded.length)
                    && !cpu.fetch(site.address(), decoded.length)) {
                return abandon(cpu);
            }
            Site jumped = execute(cpu, site, decoded);
            if (jumped != null) {
                return jumped;
            }
            site = decoded.next;
            retire(cpu, decoded.cycles, site);
            if (cpu.attention || cpu.cycles >= cpu.deadline || site.region != Region.NONE) {
                return site;
            }
            // No region starts in another instruction's shadow, so the dispatcher must see where that ends.
            if (start.context != 0 && site.context == 0) {
                return site;
            }
        }
    }

    /** Gives null if the instruction ran to its end and has yet to be retired, or else where the core has gone. */
    private @Nullable Site execute(Cpu cpu, Site site, Site.Decoded decoded) {
        int[] slots = cpu.slots;
        int objects = 0;
        for (long step : decoded.steps) {
            int kind = Step.kind(step);
            int result = Step.result(step);
            int a = Step.a(step, slots);
            int b = Step.b(step, slots);
            switch (kind) {
                case Step.ADD -> slots[result] = a + b;
                case Step.AND -> slots[result] = a & b;
                case Step.CALL -> slots[result] = ((Helper) decoded.lowered.objects()[objects++]).apply(a, b);
                case Step.OPERATE -> ((Operation) decoded.lowered.objects()[objects++]).apply(slots);
                case Step.WAIT -> cpu.cycles += b;
                case Step.LOAD_WORD, Step.LOAD_BYTE, Step.LOAD_HALF, Step.LOAD_SIGNED_BYTE, Step.LOAD_SIGNED_HALF -> {
                    if (!load(cpu, kind, result, b)) {
                        return abandon(cpu);
                    }
                }
                case Step.STORE -> {
                    if (cpu.table.canWrite(b, result)) {
                        ram.writeCleared(b, result, a);
                    } else if (!cpu.store(b, result, a)) {
                        return abandon(cpu);
                    }
                }
                case Step.GUARD -> {
                    if (Step.opOf(result).apply(a, b) == 0) {
                        return null;
                    }
                }
                case Step.JUMP -> {
                    Site target = site.target.pc == b && site.target != site ? site.target : link(site, decoded, b);
                    retire(cpu, decoded.cycles + decoded.jumpCycles, target);
                    return target;
                }
                case Step.PERFORM, Step.PERFORM_IF -> {
                    Effect effect = (Effect) decoded.lowered.objects()[objects++];
                    Site reached = kind == Step.PERFORM || b != 0 ? perform(cpu, effect, decoded.cycles) : null;
                    if (reached != null) {
                        return reached;
                    }
                }
                default -> slots[result] = Step.opOf(kind).apply(a, b);
            }
        }
        return null;
    }

    private @Nullable Site perform(Cpu cpu, Effect effect, int cycles) {
        cpu.attention = true;
        Effect.Flow flow = effect.perform(cpu);
        if (flow == Effect.Flow.JUMPED) {
            Site target = interrupted(cpu);
            retire(cpu, cycles, target);
            return target;
        }
        if (flow == Effect.Flow.HELD) {
            return interrupted(cpu);
        }
        return flow == Effect.Flow.TRAPPED ? abandon(cpu) : null;
    }

    private boolean load(Cpu cpu, int kind, int result, int address) {
        int size = kind == Step.LOAD_WORD ? 4 : 1 + ((kind - Step.LOAD_BYTE) & 1);
        int value;
        if (cpu.table.canRead(address, size)) {
            value = ram.readCleared(address, size);
        } else {
            long loaded = cpu.load(address, size);
            if (loaded == Cpu.TRAPPED) {
                return false;
            }
            value = (int) loaded;
        }
        int spare = kind >= Step.LOAD_SIGNED_BYTE ? 32 - 8 * size : 0;
        cpu.slots[result] = value << spare >> spare;
        return true;
    }

    /** Finds a jump's new target, and notes what that shows of the program's functions. */
    private Site link(Site from, Site.Decoded decoded, int pc) {
        Stmt.Jump.Kind kind = Objects.requireNonNull(decoded.instruction.jump()).kind();
        Site target = code.site(pc, 0);
        if (kind == Stmt.Jump.Kind.CALL) {
            target.function = target;
        } else if (kind == Stmt.Jump.Kind.BRANCH && target.decoded == null && !target.callBoundary) {
            target.function = from.function;
        }
        target.callBoundary |= kind != Stmt.Jump.Kind.BRANCH;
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
