package hirtos.emu.riscv.esp32c3.rom;

/** A {@code FILE} of the application's, laid out as in Espressif's newlib, which has a small {@code struct _reent}. */
record Stream(Call call, int address) {
    static final int BYTES = 104;

    static final int POSITION = 0;
    static final int READABLE = 4;
    static final int WRITABLE = 8;
    static final int BUFFER = 16;
    static final int BUFFER_SIZE = 20;

    /** Minus the buffer's size if it is line buffered: how far below zero {@link #WRITABLE} may then go. */
    static final int LINE_LIMIT = 24;

    static final int COOKIE = 32;
    static final int WRITE = 40;
    static final int SEEK = 44;
    static final int PUSHED_BACK = 52;
    static final int SAVED_READABLE = 64;
    static final int SMALL_PUSH_BUFFER = 68;
    static final int ONE_BYTE_BUFFER = 71;
    static final int OFFSET = 84;
    static final int LOCK = 88;

    static final int LINE_BUFFERED = 1;
    static final int UNBUFFERED = 2;
    static final int READING = 4;
    static final int WRITING = 8;
    static final int READ_WRITE = 0x10;
    static final int AT_END = 0x20;
    static final int FAILED = 0x40;
    static final int ALLOCATED = 0x80;
    static final int STRING = 0x200;

    private static final int FLAGS = 12;
    private static final int DESCRIPTOR = 14;
    private static final int MORE_FLAGS = 100;
    private static final int CALLER_LOCKS = 1;

    /** In every routine on a stream but {@code __swbuf_r}, it is the second argument. */
    static Stream of(Frame frame) {
        return new Stream(frame.call, frame.get(1));
    }

    int get(int field) {
        return call.word(address + field);
    }

    void set(int field, int value) {
        call.setWord(address + field, value);
    }

    int flags() {
        return call.load(address + FLAGS, 2);
    }

    boolean is(int anyOf) {
        return (flags() & anyOf) != 0;
    }

    void change(int cleared, int set) {
        call.store(address + FLAGS, 2, (flags() & ~cleared) | set);
    }

    int descriptor() {
        return (short) call.load(address + DESCRIPTOR, 2);
    }

    boolean needsLock() {
        return !is(STRING) && (get(MORE_FLAGS) & CALLER_LOCKS) == 0;
    }

    boolean isReadyToWrite() {
        return is(WRITING) && get(BUFFER) != 0;
    }

    void useBuffer(int buffer, int size) {
        set(BUFFER, buffer);
        set(POSITION, buffer);
        set(BUFFER_SIZE, size);
    }

    int buffered() {
        return get(POSITION) - get(BUFFER);
    }

    /** Sets the count by which {@code putc} knows that it may write to an empty buffer. */
    void offerRoom() {
        set(WRITABLE, is(LINE_BUFFERED | UNBUFFERED) ? 0 : get(BUFFER_SIZE));
    }

    void append(int character) {
        call.put(get(POSITION), character);
        set(POSITION, get(POSITION) + 1);
    }
}
