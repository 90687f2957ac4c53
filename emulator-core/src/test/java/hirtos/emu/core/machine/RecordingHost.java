package hirtos.emu.core.machine;

import java.util.ArrayList;
import java.util.List;

/** Keeps what the guest printed and what the user was warned of, and types nothing. */
public class RecordingHost implements Host {
    public final StringBuilder printed = new StringBuilder();
    public final List<String> warnings = new ArrayList<>();

    @Override
    public void output(int core, int value) {
        printed.append((char) value);
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public byte[] awaitInput() {
        return new byte[0];
    }
}
