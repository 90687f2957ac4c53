package hirtos.emu.console.trace;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.NamedRegister;
import hirtos.emu.core.cpu.Observer;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.state.ThreadNote;
import hirtos.emu.core.time.Time;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A line for each event: the time, the core, what was running, and what happened. */
final class TextTrace implements Sink, Observer {
    private static final int DEEPEST_INDENT = 32;

    private final Tracer tracer;
    private final TraceFilter filter;
    private final Set<String> chosenFunctions = new HashSet<>();
    private final OutputFile file;
    private final List<CallStacks> stacks;
    private final List<List<NamedRegister>> registers;
    private final Map<Track, Boolean> named = new HashMap<>();
    private final StringBuilder line = new StringBuilder();

    // Of the instruction that is running.
    private final long[] values;
    private @Nullable Track shownFor;
    private String text = "";
    private long startTime;
    private long startCycles;
    private int next;

    TextTrace(Tracer tracer, TraceFilter filter, OutputFile file) {
        this.tracer = tracer;
        this.filter = filter;
        this.file = file;
        for (Image image : tracer.machine.images()) {
            filter.function().stream()
                    .flatMap(name -> image.functionsCalled(name).stream())
                    .forEach(symbol -> chosenFunctions.add(
                            tracer.functions(image).at(symbol.address()).name()));
        }
        this.stacks = CallStacks.forEachCore(tracer);
        this.registers =
                tracer.machine.cores().stream().map(TextTrace::shownRegisters).toList();
        this.values = new long[registers.get(0).size()];
    }

    /** Refuses a filter that nothing could pass. */
    static void check(Tracer tracer, TraceFilter filter) {
        int cores = tracer.machine.cores().size();
        if (filter.core().orElse(0) >= cores) {
            throw new BadInputException(
                    "there is no core " + filter.core().get() + " to trace; the last is " + (cores - 1));
        }
        filter.function().ifPresent(name -> {
            if (tracer.machine.images().stream()
                    .allMatch(image -> image.functionsCalled(name).isEmpty())) {
                throw new BadInputException("there is no function '" + name + "' to trace; it may have been inlined");
            }
        });
    }

    /** Leaves out the program counter, other modes' banks, and second names for the same bits. */
    private static List<NamedRegister> shownRegisters(Cpu cpu) {
        return cpu.debugView().registers().stream()
                .filter(register -> switch (register.kind()) {
                    case GENERAL, DOUBLE -> true;
                    case SYSTEM -> !register.name().contains("_");
                    case PROGRAM_COUNTER, FLOAT -> false;
                })
                .toList();
    }

    @Override
    public boolean seesInstructions() {
        return wants(TraceFilter.Kind.INSTRUCTIONS)
                || wants(TraceFilter.Kind.CALLS)
                || filter.function().isPresent();
    }

    @Override
    public void before(Cpu cpu, Instruction instruction) {
        CallStacks stack = stacks.get(cpu.id());
        stack.before();
        next = cpu.address() + instruction.length();
        shownFor = wants(TraceFilter.Kind.INSTRUCTIONS) && passes(running(cpu)) ? running(cpu) : null;
        if (shownFor != null) {
            startTime = cpu.time();
            startCycles = cpu.cycles;
            text = Hex.word(cpu.address()) + " " + stack.node().name + ": "
                    + cpu.decoder().disassemble(tracer.machine.ram()::halfword, cpu.pc, cpu.context);
            List<NamedRegister> own = registers.get(cpu.id());
            for (int i = 0; i < values.length; i++) {
                values[i] = own.get(i).read().getAsLong();
            }
        }
    }

    @Override
    public void after(Cpu cpu, int pc, Instruction instruction, boolean retired) {
        if (retired) {
            stacks.get(cpu.id()).after();
        }
        if (shownFor != null) {
            StringBuilder changes = new StringBuilder(retired ? "" : " trapped");
            List<NamedRegister> own = registers.get(cpu.id());
            for (int i = 0; i < values.length; i++) {
                long value = own.get(i).read().getAsLong();
                if (value != values[i]) {
                    changes.append(' ').append(own.get(i).name()).append("=0x").append(Long.toHexString(value));
                }
            }
            write(shownFor, startTime, text + "  [" + startCycles + "+" + (cpu.cycles - startCycles) + "]" + changes);
        }
    }

    @Override
    public void jumped(Cpu cpu, int from, Stmt.Jump.Kind kind) {
        CallStacks stack = stacks.get(cpu.id());
        String left = stack.node().name;
        boolean returned = stack.jumped(next, kind);
        if (!wants(TraceFilter.Kind.CALLS)) {
            return;
        }
        String reached = stack.functionAt(cpu.address());
        boolean entersChosen = chosenFunctions.contains(reached) && !returned;
        if ((returned || kind == Stmt.Jump.Kind.CALL || !reached.equals(left))
                && (entersChosen ? isChosen(running(cpu)) : passes(running(cpu)))) {
            String what =
                    returned ? "  return from " + left : (kind == Stmt.Jump.Kind.CALL ? "call " : "jump to ") + reached;
            write(running(cpu), cpu.time(), "  ".repeat(Math.min(stack.depth(), DEEPEST_INDENT)) + what);
        }
    }

    @Override
    public void accessed(Cpu cpu, int address, int size, int value, Access access) {
        Bus.Mapping mapping =
                wants(TraceFilter.Kind.MMIO) ? tracer.machine.bus().mappingAt(address) : null;
        if (mapping != null) {
            String name = mapping.peripheral() instanceof Device device
                    ? device.nameOf(mapping.offsetOf(address))
                    : Hex.word(address);
            String what = access == Access.WRITE ? "write " + name + " <- " : "read " + name + " -> ";
            show(TraceFilter.Kind.MMIO, running(cpu), cpu.time(), what + Hex.of(value));
        }
    }

    @Override
    public void leaving(Cpu cpu) {
        stacks.get(cpu.id()).leave();
    }

    @Override
    public void switched(Track to, long time) {
        show(TraceFilter.Kind.KERNEL, to, time, to.kind() == Track.Kind.THREAD ? "runs" : "partition runs");
    }

    @Override
    public void interruptTaken(Track handler, long raised, long time) {
        String since = raised == UNKNOWN ? "" : ", raised " + Time.format(Math.max(0, time - raised)) + " before";
        show(TraceFilter.Kind.INTERRUPTS, handler, time, "taken" + since);
    }

    @Override
    public void interruptEnded(Track handler, long raised, long time) {
        show(TraceFilter.Kind.INTERRUPTS, handler, time, "ended");
    }

    @Override
    public void kernelCalled(Track caller, Enum<?> call, long time) {
        show(TraceFilter.Kind.KERNEL, caller, time, "kernel " + call.name().toLowerCase(Locale.ROOT));
    }

    @Override
    public void woken(Track thread, Track by, long from, long to) {
        show(TraceFilter.Kind.KERNEL, thread, to, "woken by " + by.label());
    }

    @Override
    public void blocked(Track thread, ThreadNote why, long time) {
        show(TraceFilter.Kind.KERNEL, thread, time, why.describe());
    }

    @Override
    public void priorityChanged(Track thread, int priority, long time) {
        show(TraceFilter.Kind.KERNEL, thread, time, "priority " + priority);
    }

    @Override
    public void close() {
        file.close();
    }

    private Track running(Cpu cpu) {
        return tracer.lane(cpu).current().track;
    }

    private boolean wants(TraceFilter.Kind kind) {
        return filter.kinds().contains(kind);
    }

    private boolean isChosen(Track track) {
        return (filter.core().isEmpty() || filter.core().get() == track.core())
                && (filter.thread().isEmpty()
                        || named.computeIfAbsent(
                                track,
                                key -> key.names().contains(filter.thread().get()))
                        || track.partition().equals(filter.thread().get()));
    }

    private boolean passes(Track track) {
        return isChosen(track)
                && (filter.function().isEmpty()
                        || stacks.get(track.core()).node().isInside(chosenFunctions));
    }

    private void show(TraceFilter.Kind kind, Track track, long time, String what) {
        if (wants(kind) && passes(track)) {
            write(track, time, what);
        }
    }

    private void write(Track track, long time, String what) {
        String nanos = Long.toString(time / Time.NANOSECOND);
        String label = track.label();
        line.setLength(0);
        line.append(" ".repeat(Math.max(0, 11 - nanos.length()))).append(nanos).append("ns ");
        line.append(track.core()).append(' ').append(label).append(" ".repeat(Math.max(1, 12 - label.length())));
        file.write(line.append(what).append('\n').toString());
    }
}
