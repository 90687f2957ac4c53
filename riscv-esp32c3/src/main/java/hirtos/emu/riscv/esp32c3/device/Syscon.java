package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.state.State;
import java.util.SplittableRandom;

/** SYSCON, for its random number generator. That gives one sequence on every run, and goes on through resets. */
public final class Syscon extends Block {
    private long drawn;

    public Syscon(Wiring wiring) {
        super("syscon", "syscon", wiring);
        named("RND_DATA").reads(() -> new SplittableRandom(drawn).nextInt()).onRead(() -> drawn++);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        drawn = state.of(drawn);
    }
}
