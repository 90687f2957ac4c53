package hirtos.emu.kernel;

/** A condition variable. Each waiter remembers its own mutex, so waiters need not agree on one. */
final class Condvar extends KernelObject {
    final ThreadQueue waiters = new ThreadQueue();

    Condvar(int id) {
        super(id);
    }

    @Override
    String describe() {
        return this + (waiters.isEmpty() ? " has no waiters" : " has waiters");
    }

    @Override
    public String toString() {
        return "condvar " + id;
    }
}
