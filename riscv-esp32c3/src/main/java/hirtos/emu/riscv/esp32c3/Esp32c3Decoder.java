package hirtos.emu.riscv.esp32c3;

import hirtos.emu.core.image.EspFlash;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.Rv32Decoder;
import hirtos.emu.riscv.esp32c3.device.FlashCache;
import hirtos.emu.riscv.esp32c3.rom.Rom;
import java.util.ArrayList;
import java.util.List;

/**
 * RV32IMC as the ESP32-C3 fetches it. An address in the mask ROM is a call of {@link Rom}, and one with no memory is a
 * fault. Since a cost may not depend on the path to an instruction, a cache miss is charged to the one that enters the
 * line.
 */
final class Esp32c3Decoder implements Decoder {
    private final Rv32Decoder standard = new Rv32Decoder();
    private final Rom rom;
    private final Miss miss;

    Esp32c3Decoder(Rom rom, FlashCache cache) {
        this.rom = rom;
        this.miss = new Miss(cache);
    }

    /** The wait for the line at an address. It fills the cache, so it is never worked out ahead. */
    private record Miss(FlashCache cache) implements Helper {
        @Override
        public int apply(int address, int unused) {
            return cache.fetch(address);
        }

        @Override
        public boolean isPure(int address, int unused) {
            return cache.misses(Expr.of(address)).evaluate(new int[0]) == 0;
        }

        @Override
        public Expr of(Expr address, Expr unused) {
            return new Expr.Call(this, address, unused);
        }

        @Override
        public Expr isNeeded(Expr address, Expr unused) {
            return cache.misses(address);
        }
    }

    @Override
    public Instruction decode(Code code, int pc, int context) {
        if (Rom.CODE.contains(pc)) {
            return only(cpu -> ((Esp32c3Hart) cpu).fetchAfter(rom.call((Hart) cpu)));
        }
        Instruction instruction = standard.decode(code, pc, context);
        for (int offset = 0; offset < instruction.length(); offset += 2) {
            int missing = pc + offset;
            if (code.halfword(missing) < 0) {
                return only(cpu -> ((Esp32c3Hart) cpu).fetchFault(missing));
            }
        }
        return withMisses(instruction, pc);
    }

    private static Instruction only(Effect effect) {
        Ir ir = new Ir();
        ir.perform(effect);
        return ir.finish(2, 1, 0);
    }

    private Instruction withMisses(Instruction instruction, int pc) {
        List<Stmt> body = new ArrayList<>(instruction.body());
        Expr next = Expr.of(pc + instruction.length());
        Stmt.Jump jump = instruction.jump();
        if (jump == null) {
            if (mayMiss(pc, next)) {
                body.add(waitFor(next));
            }
        } else if (body.get(0) instanceof Stmt.Guard guard && mayMiss(pc, next)) {
            // Nothing runs after a guard that fails, so one wait before it serves both ways.
            Expr distance = jump.target().apply(Op.SUB, next);
            body.add(0, waitFor(guard.condition().apply(Op.MULTIPLY, distance).apply(Op.ADD, next)));
        } else if (mayMiss(pc, jump.target())) {
            body.add(body.size() - 1, waitFor(jump.target()));
        }
        return body.size() == instruction.body().size()
                ? instruction
                : new Instruction(instruction.length(), instruction.cycles(), 0, List.copyOf(body));
    }

    private static boolean mayMiss(int pc, Expr target) {
        return !(target instanceof Expr.Const known)
                || (EspFlash.CODE_WINDOW.contains(known.value()) && (known.value() ^ pc) / FlashCache.LINE != 0);
    }

    private Stmt waitFor(Expr address) {
        return new Stmt.Wait(miss.of(address, Expr.of(0)), miss.cache().longestMiss());
    }

    @Override
    public int lastingBulkSlots() {
        return standard.lastingBulkSlots();
    }

    @Override
    public List<Integer> busiestSlots() {
        return standard.busiestSlots();
    }

    @Override
    public String disassemble(Code code, int pc, int context) {
        return Rom.CODE.contains(pc) ? "(mask ROM: " + rom.nameOf(pc) + ")" : standard.disassemble(code, pc, context);
    }
}
