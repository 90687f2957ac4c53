package hirtos.emu.kernel;

/** The C arguments of a kernel call, read from left to right. The port knows the calling convention. */
public interface Arguments {
    int word();

    long doubleWord();
}
