package hirtos.emu.kernel.port;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Supervisor;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.kernel.Arguments;
import hirtos.emu.kernel.Call;
import hirtos.emu.kernel.Configuration;
import hirtos.emu.kernel.Kernel;
import hirtos.emu.kernel.KernelFault;
import hirtos.emu.kernel.Layout;
import hirtos.emu.kernel.Port;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The part of a port that is the same on every processor. A subclass adds contexts, protection and the calling
 * convention, and passes its traps to {@link #call}, {@link #tick} and {@link #reports}.
 */
public abstract class CorePort implements Port, Supervisor {
    /**
     * What a port is put together from.
     *
     * @param allPorts those of every core, this one's included, by the time that the machine runs
     */
    public record Setting(
            Machine machine, Cpu core, Configuration configuration, Layout layout, List<CorePort> allPorts) {}

    protected final Kernel kernel;
    protected final Reports reports;

    private final Machine machine;
    private final Cpu core;
    private final List<CorePort> allPorts;
    private final Peripherals peripherals;
    private long tickPeriod;
    private long nextTick;

    protected CorePort(Setting setting, Peripherals peripherals) {
        this.machine = setting.machine();
        this.core = setting.core();
        this.allPorts = setting.allPorts();
        this.peripherals = peripherals;
        this.kernel = new Kernel(setting.configuration(), setting.layout(), this);
        this.reports = new Reports(setting, this);
    }

    /** The instruction, in the application's own code, that made a thread's latest kernel call. */
    protected abstract int callSite(int thread);

    /** Serves a kernel call, and says whether the firmware can go on. */
    protected final boolean call(Call call, Arguments arguments) {
        try {
            kernel.call(call, arguments);
            return true;
        } catch (KernelFault fault) {
            reports.refusedCall(call, fault);
            return false;
        }
    }

    /** Serves the timer's interrupt. */
    protected final void tick() {
        nextTick += tickPeriod;
        peripherals.setAlarm(nextTick);
        try {
            kernel.tick();
        } catch (KernelFault.Deadlock deadlock) {
            reports.deadlock(deadlock);
        }
    }

    @Override
    public final int cpuId() {
        return core.id();
    }

    @Override
    public final int cpuCount() {
        return allPorts.size();
    }

    @Override
    public final void charge(int cycles) {
        core.charge(cycles);
    }

    @Override
    public final void startTick(int periodMicros) {
        tickPeriod = (long) periodMicros * peripherals.countsPerMicrosecond();
        nextTick = peripherals.counter() + tickPeriod;
        peripherals.setAlarm(nextTick);
        peripherals.enableAlarm();
    }

    @Override
    public final void stopTick() {
        peripherals.cancelAlarm();
    }

    @Override
    public final long timestampMicros() {
        return Long.divideUnsigned(peripherals.counter(), peripherals.countsPerMicrosecond());
    }

    @Override
    public final byte readByte(int address) {
        return (byte) machine.ram().read(address, 1);
    }

    @Override
    public final int readWord(int address) {
        return machine.ram().readWord(address);
    }

    @Override
    public final void writeWord(int address, int value) {
        machine.ram().writeWord(address, value);
    }

    @Override
    public final Optional<String> stackOwnerOnAnotherCore(Range range) {
        for (CorePort other : allPorts) {
            Optional<String> owner = other.cpuId() == cpuId() ? Optional.empty() : other.kernel.stackOwner(range);
            if (owner.isPresent()) {
                return Optional.of(owner.get() + " on core " + other.cpuId());
            }
        }
        return Optional.empty();
    }

    @Override
    public final boolean consolePut(byte value) {
        return peripherals.put(value);
    }

    @Override
    public final int consoleGet() {
        int value = peripherals.get();
        if (value >= 0) {
            return value;
        }
        return machine.input().hasEnded() ? CONSOLE_ENDED : CONSOLE_EMPTY;
    }

    @Override
    public final void exit(int status) {
        machine.exit(status);
    }

    @Override
    public final @Nullable String currentThread() {
        return kernel.hasStarted() ? kernel.current().name() : null;
    }

    @Override
    public final List<String> explainSleep() {
        return reports.explainSleep();
    }

    /** A subclass adds its contexts. */
    @Override
    public void exchange(State state) {
        kernel.exchange(state);
        tickPeriod = state.of(tickPeriod);
        nextTick = state.of(nextTick);
    }
}
