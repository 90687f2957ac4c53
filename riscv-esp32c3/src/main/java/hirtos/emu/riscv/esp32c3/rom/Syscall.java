package hirtos.emu.riscv.esp32c3.rom;

import java.util.Locale;

/** What the ROM's C library asks of the application, by place in ESP-IDF's {@code struct syscall_stub_table}. */
enum Syscall {
    GETREENT(0),
    MALLOC_R(1),
    FREE_R(2),
    ABORT(5),
    FSTAT_R(14),
    SBRK_R(15),
    LOCK_ACQUIRE_RECURSIVE(29),
    LOCK_RELEASE_RECURSIVE(33),
    PRINTF_FLOAT(34),
    SINIT(37);

    private static final int TABLE_POINTER = 0x3FCD_FFE0;

    private final int place;

    Syscall(int place) {
        this.place = place;
    }

    boolean isOffered(Call call) {
        int table = call.word(TABLE_POINTER);
        return table != 0 && call.word(table + (4 * place)) != 0;
    }

    /** The application's function. Where the chip would follow a null pointer, the run stops. */
    int in(Call call) {
        if (!isOffered(call)) {
            throw new Call.Stopped("needs " + name().toLowerCase(Locale.ROOT)
                    + " from the firmware's table at syscall_table_ptr, which has none");
        }
        return call.word(call.word(TABLE_POINTER) + (4 * place));
    }
}
