package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.requireAddress;

/** Guest memory through a caller's pointers. The kernel reaches only what a thread in the caller's place could. */
final class CallerMemory {
    private static final int MAX_NAME_LENGTH = 63;

    private final Port port;
    private final Layout layout;
    private final Scheduler scheduler;

    CallerMemory(Port port, Layout layout, Scheduler scheduler) {
        this.port = port;
        this.layout = layout;
        this.scheduler = scheduler;
    }

    void requireFunction(int address, String rule) {
        requireAddress(layout.code().contains(address), rule, address);
    }

    void requireWritableWords(int address, int words) {
        int last = address + (words - 1) * Integer.BYTES;
        requireAddress(
                address % Integer.BYTES == 0 && isWritable(address) && isWritable(last),
                "the pointer must be aligned, and point to global data or the caller's stack",
                address);
    }

    /** Copies a C string, cut to a length and to characters that a report can show. NULL is the empty name. */
    String readName(int address) {
        StringBuilder name = new StringBuilder();
        while (address != 0 && name.length() < MAX_NAME_LENGTH) {
            int at = address + name.length();
            requireAddress(isReadable(at), "the name must be a string that the caller can read", address);
            byte character = port.readByte(at);
            if (character == 0) {
                break;
            }
            name.append(character >= ' ' && character <= '~' ? (char) character : '?');
        }
        return name.toString();
    }

    private boolean isWritable(int address) {
        return layout.data().contains(address) || scheduler.current().stack.contains(address);
    }

    private boolean isReadable(int address) {
        return isWritable(address)
                || layout.constants().contains(address)
                || layout.code().contains(address);
    }
}
