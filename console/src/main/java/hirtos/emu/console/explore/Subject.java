package hirtos.emu.console.explore;

import hirtos.emu.console.load.LoadRequest;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.run.RunRules;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import java.util.concurrent.CompletableFuture;

/**
 * The firmware to explore, and what each of its runs is given.
 *
 * @param input standard input, which is the same for every run
 */
public record Subject(
        Loader loader, LoadRequest request, RunRules rules, String input, CompletableFuture<Integer> interruption) {
    Machine load(Host host) {
        return loader.load(request, host);
    }

    /** Whether a run touches something outside the machine, which a checkpoint does not hold. */
    boolean reachesOut() {
        return request.files().isPresent() || !input.isEmpty();
    }
}
