package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A port without a processor: it records what the kernel asks of it. */
final class TestPort implements Port {
    final Map<Integer, Start> contexts = new HashMap<>();
    final Map<Integer, Long> results = new HashMap<>();
    final Map<Integer, Integer> memory = new HashMap<>();
    int loaded = MAIN;
    long cycles;
    boolean ticking;
    Range foreignStack = new Range(0, 0);

    @Override
    public int cpuId() {
        return 0;
    }

    @Override
    public int cpuCount() {
        return 1;
    }

    @Override
    public void createContext(int thread, Start start) {
        contexts.put(thread, start);
    }

    @Override
    public void switchTo(int thread) {
        loaded = thread;
    }

    @Override
    public void setResult(int thread, long result) {
        results.put(thread, result);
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
    public long timestampMicros() {
        return cycles;
    }

    @Override
    public byte readByte(int address) {
        return (byte) (readWord(address & ~3) >> 8 * (address & 3));
    }

    @Override
    public int readWord(int address) {
        return memory.getOrDefault(address, 0);
    }

    @Override
    public void writeWord(int address, int value) {
        memory.put(address, value);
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
    public void exit(int status) {}
}
