package hirtos.emu.core.device;

import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Peripheral;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One register of a {@link Device}. Unless told otherwise it is a word that resets to zero and keeps what is written. */
public final class Register {
    /** A run of words that a device computes, by their index in the run. */
    public interface Words {
        /** It must change nothing. */
        int read(int index);

        /** {@code lanes} are the bits that are written; the others are zero in {@code value}. */
        void write(int index, int value, int lanes);

        static Words readOnly(IntUnaryOperator source) {
            return new Words() {
                @Override
                public int read(int index) {
                    return source.applyAsInt(index);
                }

                @Override
                public void write(int index, int value, int lanes) {}
            };
        }
    }

    final int offset;
    final String name;
    int size = 4;

    private int resetValue;
    private int writable = -1;
    private int value;
    private boolean monotonic;
    private @Nullable IntSupplier reader;
    private @Nullable IntConsumer writer;
    private @Nullable Runnable afterRead;
    private @Nullable Runnable afterWrite;
    private @Nullable Words words;

    Register(int offset, String name) {
        this.offset = offset;
        this.name = name;
    }

    public Register bytes(int count) {
        size = count;
        return this;
    }

    /** Makes this an array, for a device with too many like registers to declare each. */
    public Register array(int count, Words contents) {
        words = contents;
        return bytes(4 * count);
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

    /** Says of what is computed that it is {@linkplain Peripheral#isMonotonic monotonic}. */
    public Register monotonic() {
        monotonic = true;
        return this;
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

    public void setBits(int bits) {
        value |= bits;
    }

    public void clearBits(int bits) {
        value &= ~bits;
    }

    public void setBits(int bits, boolean on) {
        value = on ? value | bits : value & ~bits;
    }

    /** Whether any of {@code bits} is set in the value that is kept. */
    public boolean has(int bits) {
        return (value & bits) != 0;
    }

    void reset() {
        value = resetValue;
    }

    boolean isMonotonic(int at) {
        return afterRead == null && (monotonic ? at % 4 == 0 : reader == null && words == null);
    }

    /** What a read from the byte {@code at} would give, without its side effect. */
    int peek(int at) {
        int word = words != null ? words.read(at / 4) : reader != null ? reader.getAsInt() : value;
        return word >>> (8 * (at % 4));
    }

    /** Reads from the byte {@code at} within the register. */
    int read(int at) {
        int result = peek(at);
        if (afterRead != null) {
            afterRead.run();
        }
        return result;
    }

    /** Writes {@code count} bytes from the byte {@code at} within the register. A sink sees the others as zero. */
    void write(int at, int count, int data) {
        int shift = 8 * (at % 4);
        int bits = data << shift;
        int changed = writable & (Bus.lowBytes(count) << shift) & Bus.lowBytes(Math.min(size, 4));
        if (words != null) {
            words.write(at / 4, bits & changed, changed);
        } else if (writer == null) {
            value = (value & ~changed) | (bits & changed);
        } else {
            writer.accept(bits & changed);
        }
        if (afterWrite != null) {
            afterWrite.run();
        }
    }
}
