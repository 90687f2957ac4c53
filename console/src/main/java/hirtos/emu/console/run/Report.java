package hirtos.emu.console.run;

import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import hirtos.emu.core.unwind.Unwinder;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says why and where a machine stopped. */
public final class Report {
    private static final int LABEL_WIDTH = 13;

    private final Machine machine;

    public Report(Machine machine) {
        this.machine = machine;
    }

    public String fault(Outcome.Faulted fault) {
        Cpu core = machine.cores().get(fault.core());
        StringBuilder text = new StringBuilder(fault.cause());
        Backtrace trace = backtrace(core, fault.thread());
        trace.usersOwn()
                .ifPresent(frame -> field(
                        text,
                        "at",
                        frame.line().orElseThrow() + (frame.function().isEmpty() ? "" : ", in " + frame.function())));
        fault.details().forEach(detail -> text.append("\n  ").append(detail));
        field(text, "time", Time.format(machine.now()));
        place(text, core, fault.thread(), fault.address());
        machine.disassemble(core, fault.address()).ifPresent(assembly -> field(text, "instruction", assembly));
        list(text, trace);
        return text.toString();
    }

    public String sleep() {
        StringBuilder text = new StringBuilder("every core is asleep, with nothing left to wake it");
        if (machine.input().isAwaited()) {
            text.append("\n  the guest is waiting for input, and standard input has ended");
        }
        field(text, "time", Time.format(machine.now()));
        for (Cpu core : machine.cores()) {
            place(text, core, machine.threadOn(core), core.address());
            machine.explainSleep(core).forEach(line -> text.append("\n  ").append(line));
            list(text, backtrace(core, machine.threadOn(core)));
        }
        return text.toString();
    }

    /** For a guest that could have gone on: a line for each core. */
    public String stop(String cause) {
        StringBuilder text = new StringBuilder(cause + " at " + Time.format(machine.now()));
        for (Cpu core : machine.cores()) {
            int address = core.address();
            String thread = machine.threadOn(core);
            text.append("\n  core ").append(core.id()).append(thread == null ? "" : ", thread " + thread);
            text.append(core.isAsleep() ? ": asleep at " : ": at ").append(Hex.word(address));
            function(core, address).ifPresent(name -> text.append(" in ").append(name));
            source(core, address)
                    .ifPresent(line -> text.append(" (").append(line).append(')'));
        }
        return text.toString();
    }

    /** The thread at fault need not be the running one, as when a time-out closes a deadlock. */
    private Backtrace backtrace(Cpu core, @Nullable String thread) {
        Unwinder unwinder = new Unwinder(machine, core);
        if (thread == null || thread.equals(machine.threadOn(core))) {
            return new Backtrace(unwinder.backtrace(Backtrace.DEEPEST));
        }
        return new Backtrace(machine.supervisor(core)
                .flatMap(kernel -> kernel.registersOf(thread))
                .map(registers -> unwinder.backtrace(registers, Backtrace.DEEPEST))
                .orElse(List.of()));
    }

    private static void list(StringBuilder text, Backtrace trace) {
        String label = "backtrace";
        for (String line : trace.lines()) {
            field(text, label, line);
            label = "";
        }
    }

    private void place(StringBuilder text, Cpu core, @Nullable String thread, int address) {
        field(text, "core", Integer.toString(core.id()));
        if (thread != null) {
            field(text, "thread", thread);
        }
        field(text, "address", Hex.word(address));
        field(text, "function", function(core, address).orElse("unknown: no symbol covers this address"));
        field(text, "source", source(core, address).orElse("unknown: no debug information covers this address"));
    }

    private Optional<String> function(Cpu core, int address) {
        return machine.imageOn(core).symbols().functionAt(address).map(symbol -> {
            int offset = address - symbol.address();
            return machine.imageOn(core).sourceName(symbol) + (offset == 0 ? "" : "+" + Hex.of(offset));
        });
    }

    private Optional<String> source(Cpu core, int address) {
        return machine.imageOn(core).lineAt(address).map(line -> line.file() + ":" + line.line());
    }

    private static void field(StringBuilder text, String label, String value) {
        text.append("\n  ").append(label).append(' ' + " ".repeat(LABEL_WIDTH - 1 - label.length()));
        text.append(value);
    }
}
