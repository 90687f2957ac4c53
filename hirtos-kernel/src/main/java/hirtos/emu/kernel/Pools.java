package hirtos.emu.kernel;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;

/** All the objects of one core. */
final class Pools implements Stateful {
    final Pool<KernelThread> threads;
    final Pool<Mutex> mutexes;
    final Pool<Condvar> condvars;
    final Pool<Timer> timers;

    Pools(Configuration configuration, Port port) {
        threads = new Pool<>("thread", "HIRTOS_MAX_THREADS", configuration.maxThreads()) {
            @Override
            KernelThread construct(int id) {
                return new KernelThread(id);
            }
        };
        mutexes = new Pool<>("mutex", "HIRTOS_MAX_MUTEXES", configuration.maxMutexes()) {
            @Override
            Mutex construct(int id) {
                return new Mutex(id, port);
            }
        };
        condvars = new Pool<>("condvar", "HIRTOS_MAX_CONDVARS", configuration.maxCondvars()) {
            @Override
            Condvar construct(int id) {
                return new Condvar(id, port);
            }
        };
        timers = new Pool<>("timer", "HIRTOS_MAX_TIMERS", configuration.maxTimers()) {
            @Override
            Timer construct(int id) {
                return new Timer(id, null);
            }
        };
    }

    @Override
    public void exchange(State state) {
        threads.exchangeSize(state);
        mutexes.exchangeSize(state);
        condvars.exchangeSize(state);
        timers.exchangeSize(state);
        // Threads come first, because the queues that follow file them by priority.
        threads.forEach(thread -> thread.exchange(state, this));
        mutexes.forEach(mutex -> mutex.exchange(state, this));
        condvars.forEach(condvar -> condvar.exchange(state, this));
        timers.forEach(timer -> timer.exchange(state));
    }
}
