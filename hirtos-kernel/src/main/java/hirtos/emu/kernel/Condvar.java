package hirtos.emu.kernel;

import hirtos.emu.core.Hex;

/** A condition variable. Each waiter remembers its own mutex, so waiters need not agree on one. */
final class Condvar extends Waitable {
    Condvar(int id, Port port) {
        super(id, port, "condvar");
    }

    /** A word of memory that a thread waits on. */
    private record Word(String kind, int address, Port port) {
        @Override
        public String toString() {
            String name = port.variableFor(address);
            return kind + " " + (name.isEmpty() ? "at " + Hex.word(address) : "\"" + name + "\"");
        }
    }

    /** A flexible condvar that stands for no one object has waiters whose keys are the addresses of theirs. */
    Object asSeenBy(KernelThread waiter) {
        return label != null && label.address() == 0 ? new Word(label.kind(), waiter.key, port) : this;
    }

    @Override
    String describe() {
        return this + (waiters.isEmpty() ? " has no waiters" : " has waiters");
    }
}
