package hirtos.emu.console.run;

import java.util.List;
import java.util.Optional;

/**
 * How a run is paced and judged.
 *
 * @param maxTime the limit in simulated time
 * @param expect output that ends the run well, and without which it fails
 * @param failOn output that fails the run
 */
public record RunRules(long maxTime, Optional<String> expect, List<String> failOn, boolean realtime) {}
