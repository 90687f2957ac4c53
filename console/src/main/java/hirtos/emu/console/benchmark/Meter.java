package hirtos.emu.console.benchmark;

import java.util.List;

/** Runs a command to its end. */
public interface Meter {
    Measurement measure(List<String> command);
}
