package hirtos.emu.kernel;

import static hirtos.emu.kernel.Activity.NOT_ATOMIC;
import static hirtos.emu.kernel.Activity.NO_INTERRUPTS;
import static hirtos.emu.kernel.Contract.broken;
import static hirtos.emu.kernel.Contract.require;

import hirtos.emu.core.memory.Range;

/** What a caller changes about itself, and keeps across switches: privilege, atomic level and memory windows. */
final class RightsServices {
    private static final int MAX_PRIVILEGE_DEPTH = 64;

    private final Port port;
    private final Layout layout;
    private final Dispatcher dispatcher;

    RightsServices(Port port, Layout layout, Dispatcher dispatcher) {
        this.port = port;
        this.layout = layout;
        this.dispatcher = dispatcher;
    }

    void enterPrivileged() {
        Activity caller = dispatcher.running();
        require(caller.privilegeDepth < MAX_PRIVILEGE_DEPTH, "privileged mode nests at most 64 deep");
        if (!caller.isInterruptContext() && caller.privilegeDepth++ == 0) {
            port.setPrivileged(true);
            dispatcher.protect();
        }
    }

    void exitPrivileged() {
        Activity caller = dispatcher.running();
        if (caller.isInterruptContext()) {
            return;
        }
        require(caller.privilegeDepth > 0, "the caller must have entered privileged mode");
        require(
                caller.privilegeDepth > 1 || caller.level == NOT_ATOMIC,
                "the atomic level must be restored before privilege is given up");
        if (--caller.privilegeDepth == 0) {
            port.setPrivileged(false);
            dispatcher.protect();
        }
    }

    int raiseLevel(int level) {
        int old = dispatcher.running().level;
        requirePrivilege();
        require(
                level > NOT_ATOMIC && level <= NO_INTERRUPTS,
                "the level must be a HIRTOS_ATOMIC other than NONE",
                Integer.toUnsignedLong(level));
        require(level >= old, "raising the atomic level must not loosen it", level);
        setLevel(level);
        return old;
    }

    void restoreLevel(int level) {
        requirePrivilege();
        require(
                level >= NOT_ATOMIC && level <= dispatcher.running().level,
                "restoring the atomic level must not tighten it",
                Integer.toUnsignedLong(level));
        setLevel(level);
    }

    /** A window as {@code begin} is given it. */
    static Window window(int start, int bytes, int access) {
        require(access == 0 || access == 1, "the access must be HIRTOS_READ_ONLY or HIRTOS_READ_WRITE");
        require(bytes != 0, "a window must not be empty");
        return new Window(Range.of(start, Integer.toUnsignedLong(bytes)), access == 1);
    }

    /** Gives the window that the new one replaces. */
    Window setDataWindow(Window window) {
        Range range = window.range();
        boolean outsideImage = range.start() >= Layout.NULL_BYTES && !range.overlaps(layout.image());
        requirePlace(
                range,
                layout.data().contains(range) || (outsideImage && port.isRam(range)),
                "a data window must lie in global data, the heap, or RAM outside the image");
        Activity caller = dispatcher.running();
        Window old = caller.dataWindow;
        caller.dataWindow = window;
        dispatcher.protect();
        return old;
    }

    Window setMmioWindow(Window window) {
        requirePlace(window.range(), port.isDevices(window.range()), "an MMIO window must lie in devices' registers");
        Activity caller = dispatcher.running();
        Window old = caller.mmioWindow;
        caller.mmioWindow = window;
        dispatcher.protect();
        return old;
    }

    private void requirePrivilege() {
        require(dispatcher.running().isPrivileged(), "the caller must be privileged: see hirtos_privileged_enter");
    }

    /** No interrupt reaches {@code main} at any level, so the core's flag is left to it. */
    private void setLevel(int level) {
        Activity caller = dispatcher.running();
        if (caller.id != Port.MAIN && (level == NO_INTERRUPTS) != (caller.level == NO_INTERRUPTS)) {
            port.setInterruptsEnabled(level != NO_INTERRUPTS);
        }
        caller.level = level;
    }

    private static void requirePlace(Range range, boolean allowed, String rule) {
        if (!range.isAligned(Layout.ALIGNMENT)) {
            throw broken("a window's start and size must be multiples of 64 bytes", "got " + range);
        }
        if (!range.isEmpty() && !allowed) {
            throw broken(rule, "got " + range);
        }
    }
}
