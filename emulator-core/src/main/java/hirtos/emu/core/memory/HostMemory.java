package hirtos.emu.core.memory;

import hirtos.emu.core.ArrayLayout;
import hirtos.emu.core.BadInputException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import jdk.internal.misc.Unsafe;

/**
 * A block of zeros outside the Java heap, which costs the host only the pages that are used. A Java array would cost
 * its whole size at once, and gigabytes of guest RAM are normal. Offsets are not checked: this package's callers and
 * translated code check every guest address first.
 */
@SuppressWarnings("ReachabilityFenceUsage") // Nothing before a fence can throw.
public final class HostMemory {
    /** For translated code, which reaches memory with no call in between. */
    public static final Unsafe UNSAFE = Unsafe.getUnsafe();

    /** Allocators pass a request this large to the system, whose pages are zero and absent until touched. */
    private static final long SYSTEM_SIZED = 128L << 20;

    private static final int PAGE = 4096;
    private static final int PROBES = 16;
    private static final Cleaner CLEANER = Cleaner.create();

    private final long address;

    HostMemory(long size) {
        this(0, size);
    }

    /** A block that starts on a page, and has at least {@code before} bytes in front of that. */
    public HostMemory(int before, long size) {
        if (UNSAFE.isBigEndian()) {
            throw new BadInputException("this host is big-endian; the emulator needs a little-endian one");
        }
        long block = reserve(Math.max(before + PAGE + size, SYSTEM_SIZED));
        address = (block + before + PAGE - 1) & -PAGE;
        CLEANER.register(this, () -> UNSAFE.freeMemory(block));
        if (!looksFresh(size)) {
            fill(-before, before + size, 0);
        }
    }

    private static long reserve(long size) {
        try {
            return UNSAFE.allocateMemory(size);
        } catch (OutOfMemoryError e) {
            throw new BadInputException(
                    "the host refused " + (size >> 20) + " MiB of address space for the board's memory; "
                            + "raise its limit on virtual memory (ulimit -v) or add swap",
                    e);
        }
    }

    /** Catches an allocator that recycles or poisons large blocks, as debugging ones do. */
    private boolean looksFresh(long size) {
        for (int i = 0; i < PROBES; i++) {
            if (read(size / PROBES * i, 1) != 0) {
                return false;
            }
        }
        return true;
    }

    public long address() {
        return address;
    }

    /** Reads 1, 2 or 4 bytes, zero-extended. */
    int read(long offset, int size) {
        int value = switch (size) {
            case 1 -> UNSAFE.getByte(null, address + offset) & 0xFF;
            case 2 -> UNSAFE.getChar(null, address + offset);
            default -> UNSAFE.getInt(null, address + offset);
        };
        Reference.reachabilityFence(this);
        return value;
    }

    void write(long offset, int size, int value) {
        switch (size) {
            case 1 -> UNSAFE.putByte(null, address + offset, (byte) value);
            case 2 -> UNSAFE.putShort(null, address + offset, (short) value);
            default -> UNSAFE.putInt(null, address + offset, value);
        }
        Reference.reachabilityFence(this);
    }

    byte[] copyOut(long offset, int length) {
        byte[] bytes = new byte[length];
        UNSAFE.copyMemory(null, address + offset, bytes, ArrayLayout.FIRST_BYTE, length);
        Reference.reachabilityFence(this);
        return bytes;
    }

    public void copyIn(long offset, byte[] bytes) {
        UNSAFE.copyMemory(bytes, ArrayLayout.FIRST_BYTE, null, address + offset, bytes.length);
        Reference.reachabilityFence(this);
    }

    /** For a few dozen bytes, where the call that {@link #fill} makes would cost more than the work. */
    void fillFew(long offset, int length, int value) {
        int done = 0;
        for (; done + Long.BYTES <= length; done += Long.BYTES) {
            UNSAFE.putLong(null, address + offset + done, value * 0x0101_0101_0101_0101L);
        }
        for (; done < length; done++) {
            UNSAFE.putByte(null, address + offset + done, (byte) value);
        }
        Reference.reachabilityFence(this);
    }

    void fill(long offset, long length, int value) {
        UNSAFE.setMemory(address + offset, length, (byte) value);
        Reference.reachabilityFence(this);
    }
}
