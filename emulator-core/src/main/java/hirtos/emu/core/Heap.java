package hirtos.emu.core;

/** The Java heap, which bounds what can be read whatever the fixed limits are. */
public final class Heap {
    /** The end of a message about something that did not fit. */
    public static final String REMEDY = "give Java a larger heap, as with HIRTOS_EMU_JAVA_OPTS=-Xmx4g";

    private Heap() {}

    /** The most that an image, its inflated sections or what is read from them may each take, in bytes. */
    public static long quarter() {
        return Runtime.getRuntime().maxMemory() / 4;
    }
}
