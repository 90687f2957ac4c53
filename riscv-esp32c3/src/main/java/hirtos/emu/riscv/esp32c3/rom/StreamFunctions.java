package hirtos.emu.riscv.esp32c3.rom;

import java.util.List;

/** Buffering and flushing. A routine's first two variables are the {@code struct _reent} and the stream. */
final class StreamFunctions {
    private static final int GLOBAL_REENT_POINTER = 0x3FCD_FFDC;

    // In a struct _reent.
    private static final int STDIO_READY = 24;
    private static final int FIRST_GLUE = 216;

    private static final int EBADF = 9;
    private static final int BUFSIZ = 128;
    private static final int SEEK_CUR = 1;

    /** Enough for a {@code struct stat} with either size of {@code time_t}. */
    private static final int STAT_BYTES = 96;

    private static final int STAT_MODE = 4;
    private static final int FILE_TYPE = 0xF000;
    private static final int CHARACTER_DEVICE = 0x2000;
    private static final int NO_SEEK_OPTIMISATION = 0x800;

    private StreamFunctions() {}

    static void declare(Routines rom) {
        declareFlush(rom);
        declareWalks(rom);
        declareBuffers(rom);
        declareSetUp(rom);
        declareOutput(rom);
    }

    static void initialise(Frame f) {
        if (f.get(0) != 0 && f.call.word(f.get(0) + STDIO_READY) == 0) {
            f.call(Syscall.SINIT, f.get(0));
        }
    }

    static void lock(Frame f, Syscall operation) {
        if (Stream.of(f).needsLock()) {
            f.call(operation, Stream.of(f).get(Stream.LOCK));
        }
    }

    private static void declareFlush(Routines rom) {
        rom.declare("fflush", f -> {
            if (f.get(0) == 0) {
                f.become("_fwalk_reent", f.call.word(GLOBAL_REENT_POINTER), rom.entryOf("_fflush_r"));
            } else {
                f.become("fflush.one", f.get(0));
            }
        });
        rom.withReent("fflush.one", "_fflush_r");
        rom.declare(
                "_fflush_r",
                StreamFunctions::initialise,
                f -> {
                    if (Stream.of(f).flags() == 0) {
                        f.leave(0);
                    }
                },
                f -> lock(f, Syscall.LOCK_ACQUIRE_RECURSIVE),
                f -> f.call(Stream.of(f).is(Stream.WRITING) ? "fflush.output" : "fflush.input", f.get(0), f.get(1)),
                f -> {
                    f.set(2, f.result());
                    lock(f, Syscall.LOCK_RELEASE_RECURSIVE);
                },
                f -> f.leave(f.get(2)));
        declareDrain(rom);
        declareUnread(rom);
    }

    private static void declareDrain(Routines rom) {
        int next = 2;
        int left = 3;
        rom.declare(
                "fflush.output",
                f -> {
                    Stream file = Stream.of(f);
                    f.set(next, file.get(Stream.BUFFER));
                    f.set(left, file.buffered());
                    file.set(Stream.POSITION, file.get(Stream.BUFFER));
                    file.offerRoom();
                },
                f -> {
                    Stream file = Stream.of(f);
                    if (f.get(left) > 0) {
                        f.call(file.get(Stream.WRITE), f.get(0), file.get(Stream.COOKIE), f.get(next), f.get(left));
                    } else {
                        f.leave(0);
                    }
                },
                f -> {
                    if (f.result() > 0) {
                        f.add(next, f.result());
                        f.add(left, -f.result());
                        f.skip(-1);
                    } else {
                        Stream.of(f).change(0, Stream.FAILED);
                        f.leave(-1);
                    }
                });
    }

    /** What was read ahead goes back to a file that can seek, and stays in the buffer of one that cannot. */
    private static void declareUnread(Routines rom) {
        rom.declare(
                "fflush.input",
                f -> {
                    Stream file = Stream.of(f);
                    int ahead = file.get(Stream.READABLE)
                            + (file.get(Stream.PUSHED_BACK) == 0 ? 0 : file.get(Stream.SAVED_READABLE));
                    if (ahead > 0 && file.get(Stream.SEEK) != 0) {
                        f.call(file.get(Stream.SEEK), f.get(0), file.get(Stream.COOKIE), -ahead, SEEK_CUR);
                    } else {
                        f.leave(0);
                    }
                },
                f -> {
                    if (f.result() != -1) {
                        Stream.of(f).set(Stream.OFFSET, f.result());
                        discardInput(f);
                    }
                },
                f -> f.leave(0));
    }

    private static void discardInput(Frame f) {
        Stream file = Stream.of(f);
        int pushed = file.get(Stream.PUSHED_BACK);
        file.set(Stream.PUSHED_BACK, 0);
        file.set(Stream.READABLE, 0);
        file.set(Stream.POSITION, file.get(Stream.BUFFER));
        if (pushed != 0 && pushed != file.address() + Stream.SMALL_PUSH_BUFFER) {
            f.call(Syscall.FREE_R, f.get(0), pushed);
        }
    }

    /** The streams are in a chain of blocks, each of which holds the next, a count and an array. */
    private static void declareWalks(Routines rom) {
        int block = 2;
        int index = 3;
        int results = 4;
        for (String name : List.of("_fwalk", "_fwalk_reent")) {
            rom.declare(
                    name,
                    f -> {
                        f.set(block, f.get(0) + FIRST_GLUE);
                        f.set(index, 0);
                        f.set(results, 0);
                    },
                    f -> {
                        if (f.get(block) == 0) {
                            f.leave(f.get(results));
                        } else if (f.get(index) >= f.call.word(f.get(block) + 4)) {
                            f.set(block, f.call.word(f.get(block)));
                            f.set(index, 0);
                            f.skip(0);
                        }
                    },
                    f -> {
                        Stream file = new Stream(f.call, f.call.word(f.get(block) + 8) + (Stream.BYTES * f.get(index)));
                        if (file.flags() > 1 && file.descriptor() != -1) {
                            f.call(f.get(1), name.equals("_fwalk") ? file.address() : f.get(0), file.address());
                        }
                    },
                    f -> {
                        f.set(results, f.get(results) | f.result());
                        f.add(index, 1);
                        f.skip(-2);
                    });
        }
    }

    private static void declareBuffers(Routines rom) {
        rom.declare(
                "_isatty_r",
                STAT_BYTES,
                f -> f.call(Syscall.FSTAT_R, f.get(0), f.get(1), f.scratch),
                f -> f.leave(
                        f.result() >= 0 && (f.call.word(f.scratch + STAT_MODE) & FILE_TYPE) == CHARACTER_DEVICE
                                ? 1
                                : 0));
        rom.declare(
                "__swhatbuf_r",
                f -> {
                    if (Stream.of(f).descriptor() >= 0) {
                        f.call("_isatty_r", f.get(0), Stream.of(f).descriptor());
                    }
                },
                f -> {
                    f.call.setWord(f.get(2), BUFSIZ);
                    f.call.setWord(f.get(3), f.result());
                    f.leave(NO_SEEK_OPTIMISATION);
                });
        int size = 2;
        int terminal = 3;
        rom.declare(
                "__smakebuf_r",
                f -> {
                    if (Stream.of(f).is(Stream.UNBUFFERED)) {
                        f.skip(2);
                    } else {
                        f.call("__swhatbuf_r", f.get(0), f.get(1), f.addressOf(size), f.addressOf(terminal));
                    }
                },
                f -> f.call(Syscall.MALLOC_R, f.get(0), f.get(size)),
                f -> {
                    Stream file = Stream.of(f);
                    if (f.result() != 0) {
                        file.useBuffer(f.result(), f.get(size));
                        file.change(0, Stream.ALLOCATED | NO_SEEK_OPTIMISATION);
                        file.change(0, f.get(terminal) == 0 ? 0 : Stream.LINE_BUFFERED);
                    } else {
                        file.useBuffer(file.address() + Stream.ONE_BYTE_BUFFER, 1);
                        file.change(Stream.LINE_BUFFERED, Stream.UNBUFFERED);
                    }
                    f.leave(0);
                });
    }

    private static void declareSetUp(Routines rom) {
        rom.declare(
                "__swsetup_r",
                f -> {
                    Stream file = Stream.of(f);
                    if (!file.is(Stream.WRITING | Stream.READ_WRITE)) {
                        f.call.setWord(f.get(0), EBADF);
                        file.change(0, Stream.FAILED);
                        f.leave(-1);
                    } else if (!file.is(Stream.WRITING)) {
                        file.change(Stream.READING | Stream.AT_END, Stream.WRITING);
                        discardInput(f);
                    }
                },
                f -> {
                    if (Stream.of(f).get(Stream.BUFFER) == 0) {
                        f.call("__smakebuf_r", f.get(0), f.get(1));
                    }
                },
                f -> {
                    Stream file = Stream.of(f);
                    file.offerRoom();
                    file.set(Stream.LINE_LIMIT, file.is(Stream.LINE_BUFFERED) ? -file.get(Stream.BUFFER_SIZE) : 0);
                    f.leave(0);
                });
    }

    static void prepareToWrite(Frame f) {
        if (!Stream.of(f).isReadyToWrite()) {
            f.call("__swsetup_r", f.get(0), f.get(1));
        }
    }

    private static void declareOutput(Routines rom) {
        rom.withReent("__swbuf", "__swbuf_r");
        rom.declare(
                "__swbuf_r",
                StreamFunctions::initialise,
                f -> f.become("putc.slowly", f.get(0), f.get(2), f.get(1) & 0xFF));
        rom.declare(
                "putc.slowly",
                f -> Stream.of(f).set(Stream.WRITABLE, Stream.of(f).get(Stream.LINE_LIMIT)),
                StreamFunctions::prepareToWrite,
                Frame::leaveOnError,
                f -> flushIf(f, false),
                Frame::leaveOnError,
                f -> {
                    Stream file = Stream.of(f);
                    file.append(f.get(2));
                    file.set(Stream.WRITABLE, file.get(Stream.WRITABLE) - 1);
                    flushIf(f, f.get(2) == '\n' && file.is(Stream.LINE_BUFFERED));
                },
                f -> f.leave(f.result() == 0 ? f.get(2) : -1));
        rom.declare("putc.each", StreamFunctions::putWhileThereIsRoom, Frame::leaveOnError, f -> f.skip(-2));
        // A struct __suio is an array of addresses and lengths, their count, and their total length.
        int piece = 3;
        rom.declare(
                "__sprint_r",
                f -> f.set(piece, f.call.word(f.get(2))),
                f -> {
                    if (f.call.word(f.get(2) + 8) > 0) {
                        int length = f.call.word(f.get(piece) + 4);
                        f.call.setWord(f.get(2) + 8, f.call.word(f.get(2) + 8) - length);
                        f.call("putc.each", f.get(0), f.get(1), f.call.word(f.get(piece)), length);
                    }
                },
                f -> {
                    if (f.result() == 0 && f.call.word(f.get(2) + 8) > 0) {
                        f.add(piece, 8);
                        f.skip(-1);
                    } else {
                        f.call.setWord(f.get(2) + 4, 0);
                        f.call.setWord(f.get(2) + 8, 0);
                        f.leave(f.result());
                    }
                });
    }

    /** A full buffer is flushed in any case. */
    private static void flushIf(Frame f, boolean due) {
        if (due || Stream.of(f).buffered() >= Stream.of(f).get(Stream.BUFFER_SIZE)) {
            f.call("_fflush_r", f.get(0), f.get(1));
        }
    }

    /** The third and fourth variables are the text and its length. */
    private static void putWhileThereIsRoom(Frame f) {
        Stream file = Stream.of(f);
        while (f.add(3, -1) >= 0) {
            int character = f.call.at(f.add(2, 1) - 1);
            int room = file.get(Stream.WRITABLE) - 1;
            file.set(Stream.WRITABLE, room);
            if (room < 0 && (room < file.get(Stream.LINE_LIMIT) || character == '\n')) {
                f.call("putc.slowly", f.get(0), f.get(1), character);
                return;
            }
            file.append(character);
        }
        f.leave(0);
    }
}
