package hirtos.emu.core.memory;

import hirtos.emu.core.Hex;
import hirtos.emu.core.state.Snapshot;
import java.util.Arrays;
import java.util.BitSet;

/** What is known about one page of RAM that has been written or holds code. */
final class Page {
    final long address;

    /** The bytes that decoded instructions were made from, by offset. */
    final BitSet code = new BitSet(0);

    /** Whether the page may differ from {@link #saved}. Only such a page is ever open for writing. */
    boolean dirty;

    Contents saved = Contents.ZERO;

    Page(long address) {
        this.address = address;
    }

    Range range() {
        return new Range(address, address + Ram.PAGE);
    }

    /** A page's bytes at one moment, shared by all the snapshots between two changes. */
    static final class Contents implements Snapshot.Bulky {
        static final Contents ZERO = new Contents(new byte[Ram.PAGE]);

        final byte[] bytes;

        Contents(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public int size() {
            return bytes.length;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Contents that && Arrays.equals(bytes, that.bytes);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(bytes);
        }

        @Override
        public String toString() {
            return Hex.word(hashCode());
        }
    }
}
