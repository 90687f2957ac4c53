package hirtos.emu.console.trace;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.Observer;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import java.util.List;
import java.util.TreeMap;

/** Every cycle that a core was awake, by call stack, in the collapsed form that flame graphs are made from. */
final class Profile implements Sink, Observer {
    private final List<Cpu> cores;
    private final List<CallStacks> stacks;
    private final long[] counted;
    private final OutputFile file;
    private int next;

    Profile(Tracer tracer, OutputFile file) {
        this.cores = tracer.machine.cores();
        this.stacks = CallStacks.forEachCore(tracer);
        // Loading the first partition costs cycles before any instruction.
        this.counted = cores.stream()
                .mapToLong(cpu -> cpu.steps() == 0 ? 0 : awake(cpu))
                .toArray();
        this.file = file;
    }

    @Override
    public void before(Cpu cpu, Instruction instruction) {
        count(cpu);
        stacks.get(cpu.id()).before();
        next = cpu.address() + instruction.length();
    }

    @Override
    public void after(Cpu cpu, int pc, Instruction instruction, boolean retired) {
        if (retired) {
            stacks.get(cpu.id()).after();
        }
    }

    @Override
    public void jumped(Cpu cpu, int from, Stmt.Jump.Kind kind) {
        stacks.get(cpu.id()).jumped(next, kind);
    }

    @Override
    public void leaving(Cpu cpu) {
        count(cpu);
        stacks.get(cpu.id()).leave();
    }

    private void count(Cpu cpu) {
        long spent = awake(cpu) - counted[cpu.id()];
        if (spent > 0) {
            stacks.get(cpu.id()).node().cycles += spent;
        }
        counted[cpu.id()] += spent;
    }

    private static long awake(Cpu cpu) {
        return cpu.cycles - cpu.idleCycles();
    }

    @Override
    public void close() {
        for (Cpu cpu : cores) {
            count(cpu);
            write(cores.size() > 1 ? "core" + cpu.id() + ";" : "", stacks.get(cpu.id()).root);
        }
        file.close();
    }

    private void write(String prefix, CallStacks.Node parent) {
        for (CallStacks.Node node : new TreeMap<>(parent.children).values()) {
            String path = prefix + node.name.replace(';', ':');
            if (node.cycles > 0) {
                file.write(path + " " + node.cycles + "\n");
            }
            write(path + ";", node);
        }
    }
}
