package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.memory.Ram;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a machine's cores, one at a time, sharing decoded and translated code between them. */
public final class Engine {
    private static final int PASSES = 32;

    private final Ram ram;
    private final EngineMode mode;
    private final List<Dispatcher> dispatchers = new ArrayList<>();

    private @Nullable Probe probe;
    private @Nullable Holds holds;
    private long decoded;

    public Engine(Ram ram, EngineMode mode) {
        this.ram = ram;
        this.mode = mode;
    }

    /** Runs {@code cpu} until it sleeps or reaches its deadline. */
    public void run(Cpu cpu) {
        if (probe != null) {
            probe.run(cpu);
            return;
        }
        boolean more = true;
        while (more) {
            more = runSome(cpu);
        }
    }

    /** HotSpot compiles only a method that is often called, so the loop that a busy core stays in has to return. */
    private boolean runSome(Cpu cpu) {
        for (int i = 0; i < PASSES; i++) {
            if (cpu.cycles >= cpu.deadline || cpu.isAsleep()) {
                return false;
            }
            cpu.attention = false;
            if (cpu.takeInterrupt()) {
                cpu.interruptsTaken++;
            } else if (!isHeld(cpu)) {
                dispatcherFor(cpu.decoder()).run(cpu);
            }
        }
        return true;
    }

    /** Attaches the probe, the first time that it is asked for. */
    public Probe probe(List<Cpu> cores) {
        if (probe == null) {
            probe = new Probe(this, cores);
        }
        return probe;
    }

    /** Makes room for holds. It is done once. */
    public Holds allowHolds() {
        holds = new Holds(this);
        return holds;
    }

    /** Whether a hold may yet keep {@code cpu}. */
    public boolean mayHold(Cpu cpu) {
        return holds != null && !holds.areOver(cpu);
    }

    boolean isHeld(Cpu cpu) {
        return holds != null && holds.keep(cpu);
    }

    /** Whether the probe has halted the run. */
    public boolean isHalted() {
        return probe != null && probe.halted() != Probe.Halt.NONE;
    }

    void decodeAgain(int address) {
        dispatchers.forEach(dispatcher -> dispatcher.decodeAgain(address));
    }

    /** It grows when a core runs code for the first time, and is the same under every engine. */
    public long decodedInstructions() {
        return decoded;
    }

    /** Called for each instruction that is decoded. */
    Instruction withBreakpoint(int address, Instruction instruction) {
        decoded++;
        Instruction probed = probe == null ? instruction : probe.withBreakpoint(address, instruction);
        return holds == null ? probed : holds.withMark(address, probed);
    }

    /**
     * How many instructions have run as translated code, or been left out of a wait. It depends on the host, unlike every
     * other count.
     */
    public long translatedInstructions() {
        long total = 0;
        for (Dispatcher dispatcher : dispatchers) {
            total += dispatcher.translatedInstructions();
        }
        return total;
    }

    @SuppressWarnings("ReferenceEquality") // Code is shared between cores that give the same object.
    Dispatcher dispatcherFor(Decoder decoder) {
        for (int i = 0; i < dispatchers.size(); i++) {
            if (dispatchers.get(i).decoder() == decoder) {
                return dispatchers.get(i);
            }
        }
        Dispatcher dispatcher = new Dispatcher(new CodeCache(ram, decoder, this), mode);
        dispatchers.add(dispatcher);
        return dispatcher;
    }
}
