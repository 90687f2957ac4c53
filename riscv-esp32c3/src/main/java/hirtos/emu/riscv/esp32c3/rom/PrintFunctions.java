package hirtos.emu.riscv.esp32c3.rom;

/** The {@code printf} of newlib-nano: no 64-bit integers, and floating point only through the application. */
final class PrintFunctions {
    /** In a {@code struct _reent}. */
    private static final int STDOUT = 8;

    private PrintFunctions() {}

    static void declare(Routines rom) {
        rom.declare(
                "printf",
                f -> f.call(Syscall.GETREENT),
                f -> f.call("printf.to_stdout", f.result(), f.get(0), f.addressOf(1)),
                f -> f.leave(f.result()));
        rom.declare(
                "printf.to_stdout",
                StreamFunctions::initialise,
                f -> f.become("_vfprintf_r", f.get(0), f.call.word(f.get(0) + STDOUT), f.get(1), f.get(2)));
        rom.declare(
                "fprintf fiprintf",
                f -> f.call("vfprintf", f.get(0), f.get(1), f.addressOf(2)),
                f -> f.leave(f.result()));
        rom.declare(
                "_fprintf_r _fiprintf_r",
                f -> f.call("_vfprintf_r", f.get(0), f.get(1), f.get(2), f.addressOf(3)),
                f -> f.leave(f.result()));
        rom.withReent("vfprintf vfiprintf", "_vfprintf_r");
        rom.declare(
                "_vfprintf_r _vfiprintf_r",
                StreamFunctions::initialise,
                f -> StreamFunctions.lock(f, Syscall.LOCK_ACQUIRE_RECURSIVE),
                f -> f.call("printf.locked", f.get(0), f.get(1), f.get(2), f.get(3)),
                f -> {
                    f.set(2, Stream.of(f).is(Stream.FAILED) ? -1 : f.result());
                    StreamFunctions.lock(f, Syscall.LOCK_RELEASE_RECURSIVE);
                },
                f -> f.leave(f.get(2)));
        declareLoop(rom);
        declareInteger(rom);
        declarePadding(rom);
    }

    private static void declareLoop(Routines rom) {
        int format = 2;
        int list = 3;
        rom.declare(
                "printf.locked",
                Conversion.BYTES,
                StreamFunctions::prepareToWrite,
                Frame::leaveOnError,
                f -> f.call.setWord(f.scratch + Conversion.PRINTED, 0),
                f -> {
                    int start = f.get(format);
                    int end = start;
                    while (f.call.at(end) != 0 && f.call.at(end) != '%') {
                        end++;
                    }
                    f.set(format, end);
                    count(f, end - start);
                    f.call("putc.each", f.get(0), f.get(1), start, end - start);
                },
                Frame::leaveOnError,
                f -> {
                    if (f.call.at(f.get(format)) == 0) {
                        f.leave(count(f, 0));
                    }
                },
                f -> {
                    Conversion conversion = new Conversion(f.call, f.scratch);
                    int letter = conversion.parse(f.get(format) + 1, f.addressOf(list));
                    f.set(format, conversion.letter() == 0 ? letter : letter + 1);
                    int[] arguments = {f.get(0), f.scratch, f.get(1), rom.entryOf("putc.each"), f.addressOf(list)};
                    if ("efgEFG".indexOf(conversion.letter()) < 0) {
                        f.call("_printf_i", arguments);
                    } else if (Syscall.PRINTF_FLOAT.isOffered(f.call)) {
                        f.call(Syscall.PRINTF_FLOAT, arguments);
                    } else {
                        f.set(list, ((f.get(list) + 7) & -8) + Double.BYTES);
                    }
                },
                f -> {
                    count(f, f.result());
                    f.leaveOnError();
                },
                f -> f.skip(-5));
    }

    private static int count(Frame f, int more) {
        int total = f.call.word(f.scratch + Conversion.PRINTED) + more;
        f.call.setWord(f.scratch + Conversion.PRINTED, total);
        return total;
    }

    /** Its arguments are the {@code struct _reent}, the conversion, the stream, what prints to it, and the list. */
    private static void declareInteger(Routines rom) {
        int text = 5;
        int length = 6;
        rom.declare(
                "_printf_i",
                f -> f.set(text, conversion(f).convert(f.get(4))),
                f -> f.call("_printf_common", f.get(0), f.get(1), f.addressOf(length), f.get(2), f.get(3)),
                Frame::leaveOnError,
                f -> f.call(
                        f.get(3), f.get(0), f.get(2), f.get(text), conversion(f).get(Conversion.LENGTH)),
                Frame::leaveOnError,
                f -> {
                    if (conversion(f).is(Conversion.LEFT)) {
                        pad(f, 2, Conversion.BLANK, conversion(f).get(Conversion.WIDTH) - f.get(length));
                    }
                },
                Frame::leaveOnError,
                f -> f.leave(Math.max(conversion(f).get(Conversion.WIDTH), f.get(length))));
    }

    /**
     * All that comes before a conversion's text. Its arguments are the {@code struct _reent}, the conversion, where to
     * put the length without padding, the stream, and what prints to it.
     */
    private static void declarePadding(Routines rom) {
        int prefixLength = 5;
        int spare = 6;
        rom.declare(
                "_printf_common",
                f -> {
                    Conversion conversion = conversion(f);
                    int prefix = f.get(1) + Conversion.PREFIX;
                    int count = f.call.at(prefix) == 0 ? 0 : 1;
                    if (conversion.is(Conversion.HEX_PREFIX)) {
                        f.call.put(prefix + count++, '0');
                        f.call.put(prefix + count++, conversion.letter());
                    }
                    int length = count
                            + Math.max(conversion.get(Conversion.LEAST_DIGITS), conversion.get(Conversion.LENGTH));
                    f.call.setWord(f.get(2), length);
                    f.set(prefixLength, count);
                    f.set(spare, conversion.is(Conversion.LEFT) ? 0 : conversion.get(Conversion.WIDTH) - length);
                    pad(f, 3, Conversion.BLANK, conversion.is(Conversion.ZERO_PADDED) ? 0 : f.get(spare));
                },
                Frame::leaveOnError,
                f -> f.call(f.get(4), f.get(0), f.get(3), f.get(1) + Conversion.PREFIX, f.get(prefixLength)),
                Frame::leaveOnError,
                f -> pad(f, 3, Conversion.ZERO, conversion(f).is(Conversion.ZERO_PADDED) ? f.get(spare) : 0),
                Frame::leaveOnError,
                f -> pad(
                        f,
                        3,
                        Conversion.ZERO,
                        conversion(f).get(Conversion.LEAST_DIGITS)
                                - conversion(f).get(Conversion.LENGTH)),
                f -> f.leave(f.result()));
        rom.declare(
                "printf.pad",
                f -> {
                    if (f.add(4, -1) < 0) {
                        f.leave(0);
                    } else {
                        f.call(f.get(2), f.get(0), f.get(1), f.get(3), 1);
                    }
                },
                Frame::leaveOnError,
                f -> f.skip(-2));
    }

    /** {@code stream} is the variable that holds it, and the next holds what prints to it. */
    private static void pad(Frame f, int stream, int filler, int count) {
        if (count > 0) {
            f.call("printf.pad", f.get(0), f.get(stream), f.get(stream + 1), f.get(1) + filler, count);
        }
    }

    private static Conversion conversion(Frame f) {
        return new Conversion(f.call, f.get(1));
    }
}
