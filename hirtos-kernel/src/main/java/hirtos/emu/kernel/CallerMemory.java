package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.requireAddress;

/** Guest memory through a caller's pointers. The kernel reaches only what the caller itself could. */
final class CallerMemory {
    private static final int MAX_NAME_LENGTH = 63;

    private final Port port;
    private final Settings settings;
    private final Layout layout;
    private final Dispatcher dispatcher;

    CallerMemory(Port port, Settings settings, Layout layout, Dispatcher dispatcher) {
        this.settings = settings;
        this.port = port;
        this.layout = layout;
        this.dispatcher = dispatcher;
    }

    void requireFunction(int address, String rule) {
        requireAddress(isCode(address), rule, address);
    }

    void requireWritableWords(int address, int words) {
        int last = address + (words - 1) * Integer.BYTES;
        requireAddress(
                address % Integer.BYTES == 0 && isWritable(address) && isWritable(last),
                "the pointer must be aligned, and point to memory that the caller can write",
                address);
    }

    int readArgument(int address) {
        requireAddress(
                address % Integer.BYTES == 0 && isReadable(address),
                "the arguments must be on the caller's stack",
                address);
        return port.readWord(address);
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

    boolean isCode(int address) {
        return layout.code().contains(address);
    }

    /** As {@link #readName}, but a function's address stands for its name. */
    String readLabel(int address) {
        return isCode(address) ? port.functionAt(address) : readName(address);
    }

    private boolean isWritable(int address) {
        Activity caller = dispatcher.running();
        return (caller.isPrivileged() ? layout.data() : layout.openData()).contains(address)
                || caller.stack.contains(address)
                || (settings.has(Settings.Extension.SHARED_STACKS)
                        && layout.sharedMemory().contains(address))
                || (caller.isInterruptContext() && layout.applicationStacks().contains(address))
                || (caller.dataWindow.writable() && caller.dataWindow.range().contains(address));
    }

    private boolean isReadable(int address) {
        return isWritable(address)
                || dispatcher.running().dataWindow.range().contains(address)
                || layout.constants().contains(address)
                || isCode(address);
    }
}
