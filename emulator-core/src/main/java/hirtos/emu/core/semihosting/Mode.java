package hirtos.emu.core.semihosting;

/** The modes of {@code fopen}, in the order of SYS_OPEN's numbers. Each has two, for text and binary. */
enum Mode {
    READ,
    READ_UPDATE,
    WRITE,
    WRITE_UPDATE,
    APPEND,
    APPEND_UPDATE;

    static Mode of(int number) throws CallFailure {
        if (number < 0 || number / 2 >= values().length) {
            throw new CallFailure(Errno.EINVAL);
        }
        return values()[number / 2];
    }

    boolean reads() {
        return this != WRITE && this != APPEND;
    }

    boolean writes() {
        return this != READ;
    }

    boolean creates() {
        return truncates() || appends();
    }

    boolean truncates() {
        return this == WRITE || this == WRITE_UPDATE;
    }

    boolean appends() {
        return this == APPEND || this == APPEND_UPDATE;
    }
}
