package hirtos.emu.console.run;

import java.util.Optional;

/**
 * How a run ended.
 *
 * @param status what the process should exit with
 * @param report what the user should be told, if the status does not say it all
 */
public record Verdict(int status, Optional<String> report) {
    static Verdict silent(int status) {
        return new Verdict(status, Optional.empty());
    }

    static Verdict of(int status, String report) {
        return new Verdict(status, Optional.of(report));
    }
}
