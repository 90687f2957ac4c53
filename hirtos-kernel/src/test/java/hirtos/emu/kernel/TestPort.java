package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A port without a processor: it records what the kernel asks of it. */
final class TestPort implements Port, InterruptPort, Stateful {
    static final Range DEVICES = Range.of(0x4000_0000, 0x1000);
    static final Range RAM = new Range(0, 0x10_0000);
    static final int LINES = 8;

    /** More than any test has, counted from the innermost handler's. */
    private static final int CONTEXTS = 48;

    private static final int BELOW_THREADS = 8;

    final Map<Integer, Start> contexts = new HashMap<>();
    final Map<Integer, Long> results = new HashMap<>();
    final Map<Integer, Integer> priorities = new HashMap<>();
    final List<Integer> finished = new ArrayList<>();
    int loaded = MAIN;
    int mask;
    long cycles;
    boolean ticking;
    long ticksSleptThrough;
    Range foreignStack = Range.EMPTY;
    Window dataWindow = Window.CLOSED;
    Range stack = Range.EMPTY;
    boolean sharesStacks;

    private final int[] memory = new int[(int) RAM.bytes() / Integer.BYTES];
    private final int[] stackPointers = new int[CONTEXTS];

    /** A bit for each context. */
    private long privileged;

    private long interruptsOff;

    TestPort() {
        moveStackPointer((int) Bench.LAYOUT.mainStack().end() - 100);
    }

    void moveStackPointer(int address) {
        stackPointers[loaded + BELOW_THREADS] = address;
    }

    boolean isPrivileged() {
        return (privileged & bit(loaded)) != 0;
    }

    boolean interruptsAreOn() {
        return (interruptsOff & bit(loaded)) == 0;
    }

    private static long bit(int context) {
        return 1L << (context + BELOW_THREADS);
    }

    private static long with(long bits, int context, boolean set) {
        return set ? bits | bit(context) : bits & ~bit(context);
    }

    @Override
    public int cpuId() {
        return 0;
    }

    @Override
    public int cpuCount() {
        return 1;
    }

    @Override
    public void createContext(int context, Start start) {
        contexts.put(context, start);
        stackPointers[context + BELOW_THREADS] = start.stackPointer();
        privileged = with(privileged, context, start.privileged());
        interruptsOff = with(interruptsOff, context, false);
    }

    @Override
    public void switchTo(int context) {
        loaded = context;
    }

    @Override
    public void setResult(int context, long result) {
        results.put(context, result);
    }

    @Override
    public int stackPointer(int context) {
        return stackPointers[context + BELOW_THREADS];
    }

    @Override
    public void setPrivileged(boolean on) {
        privileged = with(privileged, loaded, on);
    }

    @Override
    public void setInterruptsEnabled(boolean enabled) {
        interruptsOff = with(interruptsOff, loaded, !enabled);
    }

    @Override
    public void setThreadPointer(int address) {}

    @Override
    public void protect(Privilege privilege, Range stack, boolean shared, Window data, Window mmio) {
        this.stack = stack;
        sharesStacks = shared;
        dataWindow = data;
    }

    @Override
    public String functionAt(int address) {
        return "function";
    }

    @Override
    public String variableFor(int address) {
        return "";
    }

    @Override
    public boolean isRam(Range range) {
        return RAM.contains(range);
    }

    @Override
    public boolean isDevices(Range range) {
        return DEVICES.contains(range);
    }

    @Override
    public InterruptPort interrupts() {
        return this;
    }

    @Override
    public void trigger(int interrupt, int cpu) {}

    @Override
    public boolean hasHandlerOnAnotherCore(int interrupt) {
        return interrupt == FIRST_LINE;
    }

    @Override
    public boolean hasLine(int line) {
        return line < LINES;
    }

    @Override
    public boolean isShared(int line) {
        return true;
    }

    @Override
    public void route(int interrupt, int priority) {
        priorities.put(interrupt, priority);
    }

    @Override
    public void raise(int interrupt) {}

    @Override
    public void mask(int priority) {
        mask = priority;
    }

    @Override
    public void finish(int interrupt) {
        finished.add(interrupt);
    }

    @Override
    public void charge(int spent) {
        cycles += spent;
    }

    @Override
    public void startTick(int periodMicros) {
        ticking = true;
    }

    @Override
    public void stopTick() {
        ticking = false;
    }

    @Override
    public long resumeTick() {
        ticking = true;
        return ticksSleptThrough;
    }

    @Override
    public long timestampMicros() {
        return cycles;
    }

    @Override
    public long nanos() {
        return cycles;
    }

    @Override
    public byte readByte(int address) {
        return (byte) (readWord(address & ~3) >> (8 * (address & 3)));
    }

    @Override
    public int readWord(int address) {
        return memory[address / Integer.BYTES];
    }

    @Override
    public void writeWord(int address, int value) {
        memory[address / Integer.BYTES] = value;
    }

    @Override
    public Optional<String> stackOwnerOnAnotherCore(Range range) {
        return foreignStack.overlaps(range) ? Optional.of("a thread on core 1") : Optional.empty();
    }

    @Override
    public boolean consolePut(byte value) {
        return true;
    }

    @Override
    public int consoleGet() {
        return CONSOLE_ENDED;
    }

    @Override
    public void setLed(boolean on) {}

    @Override
    public void exit(int status) {}

    /** What a processor would hold. */
    @Override
    public void exchange(State state) {
        loaded = state.of(loaded);
        mask = state.of(mask);
        cycles = state.of(cycles);
        ticking = state.of(ticking);
        privileged = state.of(privileged);
        interruptsOff = state.of(interruptsOff);
        stack = state.value(stack);
        sharesStacks = state.of(sharesStacks);
        finished.clear();
    }
}
