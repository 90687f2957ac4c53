package hirtos.emu.core.memory;

/** What a core does with an address. */
public enum Access {
    READ,
    WRITE,
    FETCH
}
