package hirtos.emu.core.unwind;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.debuginfo.CallSite;
import hirtos.emu.core.debuginfo.FrameRules;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Supervisor;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Makes backtraces of a stopped machine, and changes nothing in it. A caller is believed only if a call precedes its
 * return address and the stack has not moved backwards; otherwise the backtrace ends. It also ends at {@code main}.
 */
public final class Unwinder {
    private static final int LONGEST_ENTRY_VALUE_CHAIN = 16;
    private static final int MOST_ENTRY_VALUES = 1000;

    private final Machine machine;
    private final Cpu core;
    private final DebugView view;
    private final Program program;
    private final Map<Integer, Optional<FrameRules>> rules = new HashMap<>();
    private final Map<Integer, CodeWalk> handlers = new HashMap<>();
    private int entryValueDepth;
    private int entryValuesSought;

    /** It remembers what it learns of the code, so it serves one stop. */
    public Unwinder(Machine machine, Cpu core) {
        this(machine, core, machine.imageOn(core));
    }

    /** For code from an image other than the one that the core is running. */
    public Unwinder(Machine machine, Cpu core, Image image) {
        this.machine = machine;
        this.core = core;
        this.view = core.debugView();
        this.program = new Program(image, machine.ram(), core.decoder());
    }

    /** What the core is running, innermost first, and on through what that interrupted. It stops near {@code limit} frames. */
    public List<Frame> backtrace(int limit) {
        List<Frame> frames = new ArrayList<>();
        unwind(stopped(Activation.Kind.STOPPED, view.capture()), view.activeVectors(), frames, limit);
        for (RegisterSet interrupted :
                machine.supervisor(core).map(Supervisor::interrupted).orElse(List.of())) {
            unwind(stopped(Activation.Kind.INTERRUPTED, interrupted), List.of(), frames, limit);
        }
        return frames;
    }

    /** From any registers, such as those that a blocked thread left. */
    public List<Frame> backtrace(RegisterSet registers, int limit) {
        List<Frame> frames = new ArrayList<>();
        unwind(stopped(Activation.Kind.STOPPED, registers), List.of(), frames, limit);
        return frames;
    }

    /** The processor remembers only the latest exception, so {@code vectors} are crossed once. */
    private void unwind(Activation first, List<Integer> vectors, List<Frame> frames, int limit) {
        Optional<Activation> next = Optional.of(first);
        while (next.isPresent() && frames.size() < limit) {
            Activation state = next.get();
            describe(state, frames);
            for (int vector : vectors) {
                CodeWalk handler =
                        handlers.computeIfAbsent(vector, entry -> new CodeWalk(program, view, entry, Range.ALL));
                if (handler.reaches(state.address())) {
                    handler.rulesAt(state.address())
                            .flatMap(found -> restore(state, found))
                            .or(() -> Optional.of(new RegisterSet(0, Map.of())))
                            .flatMap(onEntry -> view.interrupted(vector, onEntry))
                            .ifPresent(below ->
                                    unwind(stopped(Activation.Kind.INTERRUPTED, below), List.of(), frames, limit));
                    return;
                }
            }
            next = callerOf(state);
            if (frames.get(frames.size() - 1).function().equals("main")) {
                return;
            }
            next.ifPresent(caller -> link(state, caller, frames));
        }
    }

    private void describe(Activation state, List<Frame> frames) {
        Optional<SourceLine> line = program.info.lines().lineAt(state.address());
        List<Scope> scopes = program.scopesAt(state.address());
        String symbol = program.symbolAt(state.address()).map(Symbol::name).orElse("");
        if (scopes.isEmpty()) {
            frames.add(new Frame(symbol, line, Optional.empty(), state));
        }
        for (Scope scope : scopes) {
            String name = scope.name().isEmpty() && !scope.isInlined() ? symbol : scope.name();
            frames.add(new Frame(name, line, Optional.of(scope), state));
            line = scope.callLine();
        }
    }

    private Optional<Activation> callerOf(Activation state) {
        Optional<FrameRules> found = rules.computeIfAbsent(state.address(), address -> rulesFor(state))
                .or(() -> throughLinkRegister(state));
        return found.flatMap(how -> restore(state, how))
                .filter(caller -> program.callBefore(caller.pc()).isPresent() && isOuter(caller, state))
                .map(caller -> activation(Activation.Kind.CALLING, caller, (caller.pc() & ~1) - 1));
    }

    /** Only a function that has not made a call can be without stack of its own. */
    private boolean isOuter(RegisterSet caller, Activation state) {
        int order = Integer.compareUnsigned(
                caller.get(view.stackPointer()).orElse(0),
                state.registers().get(view.stackPointer()).orElse(0));
        return order > 0 || (order == 0 && state.kind() != Activation.Kind.CALLING);
    }

    private Optional<FrameRules> rulesFor(Activation state) {
        int address = state.address();
        return program.info
                .callFrames()
                .rulesAt(address)
                .or(() -> program.symbolAt(address).flatMap(symbol -> {
                    Range extent = symbol.size() == 0 ? Range.ALL : Range.of(symbol.address(), symbol.size());
                    CodeWalk walk = new CodeWalk(
                            program, view, symbol.address() | (state.registers().pc() & 1), extent);
                    boolean inSwitch = !walk.reaches(address) && state.kind() == Activation.Kind.CALLING;
                    // A label with no size may be in the middle of a routine, where the frame is not a new one.
                    return symbol.size() == 0 && !symbol.global()
                            ? Optional.empty()
                            : inSwitch ? walk.rulesInSwitch() : walk.rulesAt(address);
                }));
    }

    /** The link register may be stale. It counts if the call before it leads here, as it does after a wild call. */
    private Optional<FrameRules> throughLinkRegister(Activation state) {
        OptionalInt link = state.registers().get(view.returnRegister());
        Optional<Instruction> call = link.isEmpty() ? Optional.empty() : program.callBefore(link.getAsInt());
        if (call.isEmpty() || state.kind() == Activation.Kind.CALLING) {
            return Optional.empty();
        }
        Knowledge known = Knowledge.of(view, state.registers());
        call.get().body().forEach(stmt -> known.apply(stmt, program::word));
        OptionalInt target =
                known.constant(Objects.requireNonNull(call.get().jump()).target());
        if (target.isEmpty()) {
            return Optional.empty();
        }
        return (target.getAsInt() & ~1) == state.address()
                ? Knowledge.onEntry(view).rules()
                : new CodeWalk(program, view, target.getAsInt(), Range.ALL).rulesAt(state.address());
    }

    /** The registers with which the function began, at its return address, or at 0 if that is lost. */
    private Optional<RegisterSet> restore(Activation state, FrameRules how) {
        OptionalInt base = how.frameAddress().apply(state);
        state.setFrameAddress(base);
        if (base.isEmpty()) {
            return Optional.empty();
        }
        Map<Integer, Integer> words = new HashMap<>(state.registers().words());
        words.keySet().removeIf(word -> !view.isPreserved(word) && word != how.returnColumn());
        if (state.kind() == Activation.Kind.CALLING && how.returnColumn() == view.returnRegister()) {
            words.remove(how.returnColumn());
        }
        how.registers().forEach((number, rule) -> {
            for (int index = 0; index < view.wordsIn(number); index++) {
                int word = view.word(number, index);
                words.remove(word);
                rule.recover(state, base.getAsInt(), index).ifPresent(value -> words.put(word, value));
            }
        });
        words.put(view.stackPointer(), base.getAsInt());
        return Optional.of(new RegisterSet(words.getOrDefault(how.returnColumn(), 0), words));
    }

    /** Adds the frames of tail calls, and lets each callee find its arguments at its call. */
    private void link(Activation callee, Activation caller, List<Frame> frames) {
        List<CallSite> chain = program.callsAround(caller.address()).stream()
                .filter(call -> !call.isTailCall() && call.address().equals(Optional.of(caller.address())))
                .findFirst()
                .flatMap(call ->
                        program.entryOf(callee.address()).flatMap(entry -> TailCalls.chain(program, call, entry)))
                .filter(calls -> calls.stream().allMatch(call -> call.address().isPresent()))
                .orElse(List.of());
        Activation inner = callee;
        for (int i = chain.size() - 1; i >= 0; i--) {
            CallSite call = chain.get(i);
            int address = call.address().orElseThrow();
            RegisterSet none = new RegisterSet(call.returnAddress().orElse(address), Map.of());
            Activation outer = i == 0 ? caller : activation(Activation.Kind.TAIL_CALLING, none, address);
            inner.setEntryValues(number -> argument(call, number, outer));
            if (i > 0) {
                describe(outer, frames);
            }
            inner = outer;
        }
    }

    private OptionalLong argument(CallSite call, int register, Activation caller) {
        entryValuesSought = entryValueDepth == 0 ? 0 : entryValuesSought + 1;
        if (entryValueDepth >= LONGEST_ENTRY_VALUE_CHAIN || entryValuesSought > MOST_ENTRY_VALUES) {
            return OptionalLong.empty();
        }
        entryValueDepth++;
        OptionalLong value = call.argument(register, caller);
        entryValueDepth--;
        return value;
    }

    private Activation stopped(Activation.Kind kind, RegisterSet registers) {
        return activation(kind, registers, registers.pc() & ~1);
    }

    private Activation activation(Activation.Kind kind, RegisterSet registers, int address) {
        if (kind != Activation.Kind.CALLING) {
            return new Activation(kind, registers, address, view, machine.ram());
        }
        Map<Integer, Integer> kept = new HashMap<>(registers.words());
        kept.keySet().removeIf(word -> !view.isPreserved(word) && word != view.stackPointer());
        return new Activation(kind, new RegisterSet(registers.pc(), kept), address, view, machine.ram());
    }
}
