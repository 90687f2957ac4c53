package hirtos.emu.arm.conformance;

import java.io.IOException;
import org.junit.jupiter.api.Assumptions;

/** The host's programs. */
final class Tools {
    private Tools() {}

    /** Skips the test, and says so, unless what it needs is there. */
    static void assumeInstalled(boolean installed, String what) {
        if (!installed) {
            String message = "Skipping a comparison that needs " + what + ".";
            System.err.println(message);
            Assumptions.abort(message);
        }
    }

    /** False also if there is no such program. */
    static boolean succeeds(String... command) {
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            return builder.redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException absent) {
            return false;
        }
    }
}
