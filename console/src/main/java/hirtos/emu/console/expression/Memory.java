package hirtos.emu.console.expression;

import hirtos.emu.core.memory.GuestMemory;
import java.util.Optional;

/** Guest memory as expressions reach it. Reading must change nothing. */
public interface Memory {
    /** Empty if any of the bytes cannot be read. */
    Optional<byte[]> read(int address, int length);

    /** Gives false, and writes nothing, if any of the bytes cannot be written. */
    boolean write(int address, byte[] bytes);

    static Memory of(GuestMemory ram) {
        return new Memory() {
            @Override
            public Optional<byte[]> read(int address, int length) {
                return ram.contains(address, length) ? Optional.of(ram.readBytes(address, length)) : Optional.empty();
            }

            @Override
            public boolean write(int address, byte[] bytes) {
                boolean fits = ram.contains(address, bytes.length);
                if (fits) {
                    ram.writeBytes(address, bytes);
                }
                return fits;
            }
        };
    }
}
