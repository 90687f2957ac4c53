package hirtos.emu.kernel.port;

import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.Call;
import hirtos.emu.kernel.FaultKind;
import hirtos.emu.kernel.KernelFault;
import hirtos.emu.kernel.Layout;
import hirtos.emu.kernel.ThreadStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says why firmware on one core cannot go on. It changes nothing. */
final class Reports {
    /** How far below the stack pointer a push may store. */
    private static final int PUSH_REACH = 128;

    private final Machine machine;
    private final Cpu core;
    private final Layout layout;
    private final CorePort port;
    private final Places places;

    Reports(CorePort.Setting setting, CorePort port, Places places) {
        this.machine = setting.machine();
        this.core = setting.core();
        this.layout = setting.layout();
        this.port = port;
        this.places = places;
    }

    /** Blames the instruction that the core is at. */
    Diagnosis here(@Nullable FaultKind kind, String cause, String... details) {
        return at(core.address(), kind, cause, details);
    }

    Diagnosis refusedAccess(Access access, int address) {
        String what = switch (access) {
            case READ -> "read of ";
            case WRITE -> "write to ";
            case FETCH -> "jump to ";
        };
        what += Hex.word(address);
        Range stack = port.kernel.currentStack();
        long at = Integer.toUnsignedLong(address);
        long floor = port.kernel.sharesStacks() ? Layout.guard(stack).end() : stack.start();
        if (access != Access.FETCH && at >= Layout.NULL_BYTES && at < floor && at >= pointer() - PUSH_REACH) {
            return here(FaultKind.STACK_OVERFLOW, "stack overflow: " + what, stackRemedy());
        }
        String cause = "memory fault: " + what + ", " + whose(address, access);
        int caller = port.caller();
        if (access == Access.FETCH && layout.code().contains(caller)) {
            // After a wild jump the program counter is in no function, but the call that led there is.
            return at(caller, FaultKind.MEMORY, cause);
        } else if (access == Access.FETCH && Integer.compareUnsigned(address - caller, Integer.BYTES) <= 0) {
            String guess = "a function returned there: its return address on the stack was probably overwritten";
            return here(FaultKind.MEMORY, cause, guess);
        }
        return here(FaultKind.MEMORY, cause);
    }

    /** The core must be just past the trap instruction. */
    Diagnosis refusedCall(Call call, KernelFault fault) {
        // These are made by the runtime, once the application's function has returned.
        String returning = switch (call) {
            case THREAD_RETURN -> "the thread's entry";
            case HANDLER_RETURN -> "the handler";
            default -> null;
        };
        if (returning != null) {
            return refused(fault, "on return from " + returning, port.kernel.currentEntry() & ~1);
        }
        return refused(
                fault,
                "in " + call.function(),
                places.applicationSite(port.kernel.current().id()));
    }

    Diagnosis refusedInterrupt(KernelFault fault) {
        Diagnosis diagnosis = refused(fault, "on an interrupt", core.address());
        // A stray interrupt is no fault of the thread that it happens to meet.
        return diagnosis.kind() == FaultKind.CONTRACT ? here(null, diagnosis.cause()) : diagnosis;
    }

    private Diagnosis refused(KernelFault fault, String occasion, int site) {
        if (fault instanceof KernelFault.Deadlock deadlock) {
            return deadlock(deadlock);
        } else if (fault instanceof KernelFault.BrokenProperty) {
            return here(null, "kernel check failed " + occasion + ": " + fault.getMessage());
        } else if (fault instanceof KernelFault.StrayStackPointer) {
            Range stack = port.kernel.currentStack();
            String found = "the stack pointer is " + Hex.word((int) pointer());
            return pointer() < stack.start()
                    ? at(site, FaultKind.STACK_OVERFLOW, "stack overflow: " + found, stackRemedy())
                    : at(site, FaultKind.MEMORY, "memory fault: " + found + ", above its stack at " + stack);
        }
        return at(site, FaultKind.CONTRACT, "broken contract " + occasion + ": " + fault.getMessage());
    }

    private Diagnosis at(int address, @Nullable FaultKind kind, String cause, String... details) {
        return new Diagnosis(kind, port.currentThread(), cause, address, List.of(details));
    }

    private long pointer() {
        return Integer.toUnsignedLong(port.stackPointer(port.kernel.current().id()));
    }

    /** Blames the thread whose wait closed the cycle. After a signal or a time-out, that is not the running one. */
    private Diagnosis deadlock(KernelFault.Deadlock deadlock) {
        List<String> lines = new ArrayList<>();
        for (ThreadStatus thread : deadlock.cycle()) {
            lines.add(describe(thread));
        }
        ThreadStatus last = deadlock.cycle().get(0);
        String cause = lines.size() == 1
                ? "deadlock: a thread waits for a mutex that it owns, and which is not recursive"
                : "deadlock: " + lines.size() + " threads wait for each other's mutexes";
        return new Diagnosis(null, last.name(), cause, places.applicationSite(last.id()), lines);
    }

    List<String> explainSleep() {
        if (!port.kernel.hasStarted()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        for (ThreadStatus thread : port.kernel.applicationThreads()) {
            lines.add(describe(thread));
        }
        return lines.isEmpty() ? List.of("no thread is left to run, or none was created") : lines;
    }

    private String describe(ThreadStatus thread) {
        String line = thread.thread() + " " + thread.activity();
        return thread.inCall() ? line + ", at " + places.describe(places.applicationSite(thread.id())) : line;
    }

    private String stackRemedy() {
        Range stack = port.kernel.currentStack();
        String remedy = "give the thread a larger " + (layout.stacks().contains(stack) ? "HIRTOS_STACK" : "stack");
        if (layout.mainStack().contains(stack)) {
            remedy = "raise -DHIRTOS_MAIN_STACK_BYTES";
        } else if (stack.equals(layout.tickStack())) {
            remedy = "raise -DHIRTOS_TICK_STACK_BYTES";
        }
        return "the stack has " + stack.bytes() + " bytes, at " + stack + "; " + remedy;
    }

    private String whose(int address, Access access) {
        if (Integer.toUnsignedLong(address) < Layout.NULL_BYTES) {
            return "through a null pointer";
        }
        if (layout.code().contains(address)) {
            return "which is code" + (access == Access.FETCH ? ", but has been protected" : " and cannot be written");
        }
        if (layout.constants().contains(address)) {
            return "which is a constant" + (access == Access.FETCH ? ", not code" : " and cannot be written");
        }
        if (port.kernel.sharesStacks()
                && Layout.guard(port.kernel.currentStack()).contains(address)) {
            return "which is in the guard at the low end of the thread's stack";
        }
        if (Range.of((int) port.kernel.currentStack().end(), Long.BYTES).contains(address)) {
            return "just past the top of the thread's stack, as if a local array had been overrun";
        }
        if (layout.stacks().contains(address)) {
            return "which is in " + stackAt(address);
        }
        if (layout.data().contains(address)) {
            return access == Access.FETCH
                    ? "which is data, not code"
                    : "which is global data; HIRTOS_CLOSE_GLOBALS closes it to threads, but for what a window allows";
        }
        Bus.Mapping device = machine.bus().mappingAt(address);
        if (device != null) {
            String rule =
                    port.kernel.hasStarted() ? "; devices are closed to threads, but for what a window allows" : "";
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
