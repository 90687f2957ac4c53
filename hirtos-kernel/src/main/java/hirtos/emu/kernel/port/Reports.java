package hirtos.emu.kernel.port;

import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.Call;
import hirtos.emu.kernel.KernelFault;
import hirtos.emu.kernel.Layout;
import hirtos.emu.kernel.ThreadStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Ends the run when firmware on one core cannot go on, and says why in the terms of its own source. */
public final class Reports {
    /** An address below this is taken for a null pointer plus an offset. */
    private static final int NULL_PAGE = 4096;

    /** How far below the stack pointer a push may store. */
    private static final int PUSH_REACH = 128;

    private final Machine machine;
    private final Cpu core;
    private final Layout layout;
    private final CorePort port;

    Reports(CorePort.Setting setting, CorePort port) {
        this.machine = setting.machine();
        this.core = setting.core();
        this.layout = setting.layout();
        this.port = port;
    }

    /** For a trap that is neither a kernel call nor a refused access. */
    public void trap(String cause, String... details) {
        machine.fault(core, cause, core.address(), List.of(details));
    }

    /**
     * For a load, store or fetch that failed.
     *
     * @param caller the call that the return address follows
     */
    public void refusedAccess(Access access, int address, int stackPointer, int caller) {
        String what = switch (access) {
            case READ -> "read of ";
            case WRITE -> "write to ";
            case FETCH -> "jump to ";
        };
        what += Hex.word(address);
        Range stack = port.kernel.currentStack();
        long at = Integer.toUnsignedLong(address);
        long top = Integer.toUnsignedLong(stackPointer);
        if (access != Access.FETCH && at >= NULL_PAGE && at < stack.start() && at >= top - PUSH_REACH) {
            String remedy = port.kernel.hasStarted() ? stackRemedy() : "raise -DHIRTOS_MAIN_STACK_BYTES";
            trap("stack overflow: " + what, "the stack has " + stack.bytes() + " bytes, at " + stack + "; " + remedy);
            return;
        }
        String cause = "memory fault: " + what + ", " + whose(address, access);
        if (access == Access.FETCH && layout.code().contains(caller)) {
            // After a wild jump the program counter is in no function, but the call that led there is.
            machine.fault(core, cause, caller, List.of());
        } else if (access == Access.FETCH && Integer.compareUnsigned(address - caller, Integer.BYTES) <= 0) {
            trap(cause, "a function returned there: its return address on the stack was probably overwritten");
        } else {
            machine.fault(core, cause, core.address(), calledFrom(caller));
        }
    }

    void refusedCall(Call call, KernelFault fault) {
        if (fault instanceof KernelFault.Deadlock deadlock) {
            deadlock(deadlock);
        } else if (call == Call.THREAD_RETURN) {
            String cause = "broken contract on return from the thread's entry: " + fault.getMessage();
            machine.fault(core, cause, port.kernel.currentEntry(), List.of());
        } else {
            int site = port.callSite(port.kernel.current().id());
            machine.fault(core, "broken contract in " + call.function() + ": " + fault.getMessage(), site, List.of());
        }
    }

    /** Blames the thread whose wait closed the cycle. After a signal or a time-out, that is not the running one. */
    void deadlock(KernelFault.Deadlock deadlock) {
        List<String> lines = new ArrayList<>();
        for (ThreadStatus thread : deadlock.cycle()) {
            lines.add(describe(thread));
        }
        ThreadStatus last = deadlock.cycle().get(0);
        String cause = "deadlock: " + lines.size() + " threads wait for each other's mutexes";
        machine.fault(core, last.name(), cause, port.callSite(last.id()), lines);
    }

    List<String> explainSleep() {
        if (!port.kernel.hasStarted()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        for (ThreadStatus thread : port.kernel.applicationThreads()) {
            lines.add(describe(thread));
        }
        return lines.isEmpty() ? List.of("the scheduler was started with no thread to run") : lines;
    }

    private String describe(ThreadStatus thread) {
        String line = thread.thread() + " " + thread.activity();
        return thread.inCall() ? line + ", at " + place(port.callSite(thread.id())) : line;
    }

    private String place(int address) {
        String function =
                function(address).map(symbol -> " in " + symbol.name()).orElse("");
        Optional<SourceLine> line = machine.image().lineAt(address);
        return Hex.word(address)
                + function
                + line.map(at -> " (" + at.file() + ":" + at.line() + ")").orElse("");
    }

    private Optional<Symbol> function(int address) {
        return machine.image().symbols().functionAt(address);
    }

    /**
     * Gets a fault in {@code memcpy} or {@code strlen} back to the application. A function that has made a call of its
     * own has a stale return address, but that leads into the function itself.
     */
    private List<String> calledFrom(int caller) {
        boolean known = layout.code().contains(caller) && !function(caller).equals(function(core.address()));
        return known ? List.of("called from " + place(caller)) : List.of();
    }

    private String stackRemedy() {
        return layout.tickStack().equals(port.kernel.currentStack())
                ? "raise -DHIRTOS_TICK_STACK_BYTES"
                : "give the thread a larger HIRTOS_STACK";
    }

    private String whose(int address, Access access) {
        if (Integer.toUnsignedLong(address) < NULL_PAGE) {
            return "through a null pointer";
        }
        if (layout.code().contains(address) || layout.constants().contains(address)) {
            String area = layout.code().contains(address) ? "code" : "a constant";
            return "which is " + area + (access == Access.FETCH ? ", not code" : " and cannot be written");
        }
        if (Range.of((int) port.kernel.currentStack().end(), Long.BYTES).contains(address)) {
            return "just past the top of the thread's stack, as if a local array had been overrun";
        }
        if (layout.stacks().contains(address)) {
            return "which is in " + stackAt(address);
        }
        if (layout.data().contains(address)) {
            return "which is data" + (access == Access.FETCH ? ", not code" : "");
        }
        Bus.Mapping device = machine.bus().mappingAt(address);
        if (device != null) {
            String rule = port.kernel.hasStarted() ? "; devices are closed to threads" : "";
            return "which is in " + device.peripheral().name() + rule;
        }
        return machine.ram().contains(address, 1) ? "which is outside the image" : "where nothing is mapped";
    }

    private String stackAt(int address) {
        Range place = Range.of(address, 1);
        Optional<String> owner = port.kernel.stackOwner(place).or(() -> port.stackOwnerOnAnotherCore(place));
        if (owner.isPresent()) {
            return "the stack of " + owner.get();
        }
        return layout.applicationStacks().contains(address) ? "a stack that no live thread has" : "the stack of main";
    }
}
