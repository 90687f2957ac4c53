package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.Observer;
import hirtos.emu.core.cpu.TrapNote;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;
import java.util.List;

/** Passes on what the cores do to several observers. */
record Observers(List<Observer> all) implements Observer {
    @Override
    public boolean seesInstructions() {
        return all.stream().anyMatch(Observer::seesInstructions);
    }

    @Override
    public boolean seesTraps() {
        return !all.isEmpty();
    }

    @Override
    public void before(Cpu cpu, Instruction instruction) {
        for (int i = 0; i < all.size(); i++) {
            all.get(i).before(cpu, instruction);
        }
    }

    @Override
    public void after(Cpu cpu, int pc, Instruction instruction, boolean retired) {
        for (int i = 0; i < all.size(); i++) {
            all.get(i).after(cpu, pc, instruction, retired);
        }
    }

    @Override
    public void jumped(Cpu cpu, int from, Stmt.Jump.Kind kind) {
        for (int i = 0; i < all.size(); i++) {
            all.get(i).jumped(cpu, from, kind);
        }
    }

    @Override
    public void trapping(Cpu cpu, TrapNote trap) {
        for (int i = 0; i < all.size(); i++) {
            all.get(i).trapping(cpu, trap);
        }
    }

    @Override
    public void trapped(Cpu cpu) {
        for (int i = 0; i < all.size(); i++) {
            all.get(i).trapped(cpu);
        }
    }

    @Override
    public void accessed(Cpu cpu, int address, int size, int value, Access access) {
        for (int i = 0; i < all.size(); i++) {
            all.get(i).accessed(cpu, address, size, value, access);
        }
    }
}
