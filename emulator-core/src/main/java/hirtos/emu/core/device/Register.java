package hirtos.emu.core.device;

import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One register of a {@link Device}. Unless told otherwise it is a word that resets to zero and keeps what is written. */
public final class Register {
    final int offset;
    final String name;
    int size = 4;

    private int resetValue;
    private int writable = -1;
    private int value;
    private @Nullable IntSupplier reader;
    private @Nullable IntConsumer writer;
    private @Nullable Runnable afterRead;
    private @Nullable Runnable afterWrite;

    Register(int offset, String name) {
        this.offset = offset;
        this.name = name;
    }

    public Register bytes(int count) {
        size = count;
        return this;
    }

    public Register resetsTo(int initial) {
        resetValue = initial;
        value = initial;
        return this;
    }

    /** Only these bits can be written. */
    public Register mask(int bits) {
        writable = bits;
        return this;
    }

    /** Computes what is read. It must change nothing, so that a debugger can look: see {@link #onRead}. */
    public Register reads(IntSupplier source) {
        reader = source;
        return this;
    }

    public Register readOnly(IntSupplier source) {
        return reads(source).mask(0);
    }

    /** Passes on what is written, in place of keeping it. */
    public Register writes(IntConsumer sink) {
        writer = sink;
        return this;
    }

    /** The side effect of a read, which follows it. */
    public Register onRead(Runnable action) {
        afterRead = action;
        return this;
    }

    public Register onWrite(Runnable action) {
        afterWrite = action;
        return this;
    }

    /** The value that is kept. */
    public int get() {
        return value;
    }

    public void set(int newValue) {
        value = newValue;
    }

    /** Whether any of {@code bits} is set in the value that is kept. */
    public boolean has(int bits) {
        return (value & bits) != 0;
    }

    void reset() {
        value = resetValue;
    }

    int peek() {
        return reader == null ? value : reader.getAsInt();
    }

    int read() {
        int result = peek();
        if (afterRead != null) {
            afterRead.run();
        }
        return result;
    }

    /** Writes the bits in {@code lanes}. A sink sees the other bits as zero. */
    void write(int bits, int lanes) {
        int changed = writable & lanes;
        if (writer == null) {
            value = (value & ~changed) | (bits & changed);
        } else {
            writer.accept(bits & changed);
        }
        if (afterWrite != null) {
            afterWrite.run();
        }
    }
}
