package hirtos.emu.console.shell;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;

/** Where answers and guest output go. It remembers the guest's last lines, for the report of a failure. */
final class Screen extends OutputStream {
    private static final int TAIL_BYTES = 2048;
    private static final int TAIL_LINES = 10;

    private final OutputStream out;
    private final byte[] tail = new byte[TAIL_BYTES];
    private long written;
    private boolean inLine;
    private Optional<IOException> failure = Optional.empty();

    Screen(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    /** Guest output. */
    @Override
    public void write(byte[] bytes, int offset, int length) {
        for (int i = 0; i < length; i++) {
            tail[(int) (written++ % TAIL_BYTES)] = bytes[offset + i];
        }
        show(bytes, offset, length);
    }

    /** Text of our own, which begins on a fresh line and ends one. */
    void answer(String text) {
        String lines = (inLine ? "\n" : "") + text + (text.isEmpty() || text.endsWith("\n") ? "" : "\n");
        byte[] bytes = lines.getBytes(StandardCharsets.UTF_8);
        show(bytes, 0, bytes.length);
    }

    Optional<IOException> failure() {
        return failure;
    }

    List<String> lastGuestLines() {
        byte[] bytes = new byte[(int) Math.min(written, TAIL_BYTES)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = tail[(int) ((written - bytes.length + i) % TAIL_BYTES)];
        }
        List<String> lines = new String(bytes, StandardCharsets.UTF_8)
                .replace("\r", "")
                .lines()
                .toList();
        return lines.subList(Math.max(0, lines.size() - TAIL_LINES), lines.size());
    }

    private void show(byte[] bytes, int offset, int length) {
        if (length == 0 || failure.isPresent()) {
            return;
        }
        inLine = bytes[offset + length - 1] != '\n';
        try {
            out.write(bytes, offset, length);
            out.flush();
        } catch (IOException e) {
            failure = Optional.of(e);
        }
    }
}
