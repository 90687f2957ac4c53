package hirtos.emu.kernel;

/** A condition variable. Each waiter remembers its own mutex, so waiters need not agree on one. */
final class Condvar extends Waitable {
    Condvar(int id, Port port) {
        super(id, port, "condvar");
    }

    @Override
    String describe() {
        return this + (waiters.isEmpty() ? " has no waiters" : " has waiters");
    }
}
