package hirtos.emu.core.semihosting;

import hirtos.emu.core.Hex;
import hirtos.emu.core.memory.GuestMemory;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Time;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The calls of "Semihosting for AArch32 and AArch64", release 2.0, with 32-bit fields. */
public final class Semihosting implements Stateful {
    private static final int SYS_OPEN = 0x01;
    private static final int SYS_CLOSE = 0x02;
    private static final int SYS_WRITEC = 0x03;
    private static final int SYS_WRITE0 = 0x04;
    private static final int SYS_WRITE = 0x05;
    private static final int SYS_READ = 0x06;
    private static final int SYS_READC = 0x07;
    private static final int SYS_ISERROR = 0x08;
    private static final int SYS_ISTTY = 0x09;
    private static final int SYS_SEEK = 0x0A;
    private static final int SYS_FLEN = 0x0C;
    private static final int SYS_TMPNAM = 0x0D;
    private static final int SYS_REMOVE = 0x0E;
    private static final int SYS_RENAME = 0x0F;
    private static final int SYS_CLOCK = 0x10;
    private static final int SYS_TIME = 0x11;
    private static final int SYS_SYSTEM = 0x12;
    private static final int SYS_ERRNO = 0x13;
    private static final int SYS_GET_CMDLINE = 0x15;
    private static final int SYS_HEAPINFO = 0x16;
    private static final int SYS_EXIT = 0x18;
    private static final int SYS_EXIT_EXTENDED = 0x20;
    private static final int SYS_ELAPSED = 0x30;
    private static final int SYS_TICKFREQ = 0x31;

    private static final int APPLICATION_EXIT = 0x2_0026;
    private static final int RUN_TIME_ERROR = 0x2_0023;

    /** picolibc's clock() gives ticks as they are, and CLOCKS_PER_SEC is a million on RISC-V. */
    private static final long TICK = Time.MICROSECOND;

    /** A transfer goes in pieces, since a bank of RAM can be larger than the Java heap. */
    private static final int PIECE = 1 << 16;

    private static final int LONGEST_NAME = 1024;
    private static final long LARGEST_STACK = 1 << 20;

    private final GuestMemory memory;
    private final Environment environment;
    private final Folder folder;
    private final Handles handles;
    private int errno;

    /** With no {@code files} folder, the guest reaches no host file at all. */
    public Semihosting(GuestMemory memory, @Nullable Path files, Environment environment) {
        this.memory = memory;
        this.environment = environment;
        this.folder = new Folder(files, environment);
        this.handles = new Handles(folder, environment);
    }

    /** Performs a call, and gives the value for the return register. */
    public int call(int operation, int argument) {
        if (!mayReachFiles(operation, argument)) {
            return attempt(operation, argument);
        }
        int buffer = operation == SYS_READ ? memory.readWord(argument + 4) : 0;
        int length = operation == SYS_READ ? memory.readWord(argument + 8) : 0;
        Done done = environment.once(
                () -> new Done(attempt(operation, argument)),
                fresh -> fresh.keep(buffer, operation == SYS_READ ? length - fresh.result : 0));
        done.repeat(buffer);
        return done.result;
    }

    /** The most bytes of standard input that this call would take. It stops sooner at the end of a line. */
    public long inputWanted(int operation, int block) {
        if (operation == SYS_READ && memory.contains(block, 12) && handles.isInput(memory.readWord(block))) {
            return Integer.toUnsignedLong(memory.readWord(block + 8));
        }
        return operation == SYS_READC ? 1 : 0;
    }

    private boolean mayReachFiles(int operation, int block) {
        return switch (operation) {
            case SYS_OPEN, SYS_REMOVE, SYS_RENAME -> true;
            case SYS_FLEN -> memory.contains(block, 4) && handles.isFile(memory.readWord(block));
            case SYS_READ, SYS_WRITE -> memory.contains(block, 12) && handles.isFile(memory.readWord(block));
            default -> false;
        };
    }

    /** A call that reached the host's files. Its effects on the guest are kept only for a host that weighs it. */
    private final class Done {
        final int result;
        private @Nullable Snapshot state;
        private byte[] read = new byte[0];
        private boolean delivered;

        Done(int result) {
            this.result = result;
        }

        int keep(int buffer, int length) {
            state = Snapshot.of(Semihosting.this);
            read = length > 0 ? memory.readBytes(buffer, length) : read;
            return read.length;
        }

        void repeat(int buffer) {
            if (delivered && state != null) {
                state.restore(Semihosting.this);
                if (read.length > 0) {
                    memory.writeBytes(buffer, read);
                }
            }
            delivered = true;
        }
    }

    private int attempt(int operation, int argument) {
        try {
            return perform(operation, argument);
        } catch (CallFailure e) {
            return fail(e, -1);
        } catch (IOException e) {
            return fail(CallFailure.of(e), -1);
        }
    }

    /** Closes everything, for a program that starts again. */
    public void reset() {
        handles.closeAll();
        errno = 0;
    }

    private int perform(int operation, int block) throws CallFailure, IOException {
        return switch (operation) {
            case SYS_OPEN -> handles.open(name(field(block, 0), field(block, 2)), Mode.of(field(block, 1)));
            case SYS_WRITE, SYS_READ -> transfer(operation, field(block, 0), field(block, 1), field(block, 2));
            case SYS_READC -> readCharacter();
            case SYS_ISERROR -> field(block, 0) < 0 ? 1 : 0;
            case SYS_ISTTY -> handles.isConsole(field(block, 0)) ? 1 : 0;
            case SYS_FLEN -> handles.length(field(block, 0));
            case SYS_CLOCK -> (int) (environment.now() / (10 * Time.MILLISECOND));
            case SYS_TIME -> (int) (environment.now() / Time.SECOND);
            case SYS_TICKFREQ -> (int) (Time.SECOND / TICK);
            case SYS_ERRNO -> errno;
            default -> {
                command(operation, block);
                yield 0;
            }
        };
    }

    /** The calls that give 0 when they succeed. */
    private void command(int operation, int block) throws CallFailure, IOException {
        switch (operation) {
            case SYS_CLOSE -> handles.close(field(block, 0));
            case SYS_WRITEC -> environment.output(byteAt(block));
            case SYS_WRITE0 -> writeString(block);
            case SYS_SEEK -> handles.seek(field(block, 0), field(block, 1));
            case SYS_TMPNAM -> putString(field(block, 0), field(block, 2), "tmp-" + (field(block, 1) & 0xFF));
            case SYS_REMOVE -> folder.remove(name(field(block, 0), field(block, 1)));
            case SYS_RENAME ->
                folder.rename(name(field(block, 0), field(block, 1)), name(field(block, 2), field(block, 3)));
            case SYS_GET_CMDLINE ->
                putWords(block + 4, putString(field(block, 0), field(block, 1), environment.commandLine()));
            case SYS_HEAPINFO -> describeMemory(field(block, 0));
            case SYS_EXIT -> exit(block, 0);
            case SYS_EXIT_EXTENDED -> exit(field(block, 0), field(block, 1));
            case SYS_ELAPSED -> {
                long ticks = environment.now() / TICK;
                putWords(block, (int) ticks, (int) (ticks >>> 32));
            }
            case SYS_SYSTEM -> throw refusal(Errno.EPERM, "SYS_SYSTEM is refused: a guest may not run host commands");
            default -> throw refusal(Errno.ENOSYS, "call " + Hex.of(operation) + " is not known");
        }
    }

    /** Gives the number of bytes that were not moved, which is how these two calls report a failure too. */
    private int transfer(int operation, int handle, int buffer, int length) {
        long total = Integer.toUnsignedLong(length);
        long done = 0;
        try {
            check(buffer, total);
            boolean more = true;
            while (more) {
                int piece = (int) Math.min(PIECE, total - done);
                int moved = movePiece(operation, handle, buffer + (int) done, piece);
                done += moved;
                more = moved == piece && done < total;
            }
            return length - (int) done;
        } catch (CallFailure e) {
            return fail(e, length - (int) done);
        } catch (IOException e) {
            return fail(CallFailure.of(e), length - (int) done);
        }
    }

    private int movePiece(int operation, int handle, int address, int length) throws CallFailure, IOException {
        if (operation == SYS_WRITE) {
            handles.write(handle, bytes(address, length));
            return length;
        }
        byte[] bytes = handles.read(handle, length);
        if (bytes.length > 0) {
            memory.writeBytes(address, bytes);
        }
        return bytes.length;
    }

    private int readCharacter() {
        int character = environment.awaitByte();
        if (character < 0) {
            environment.warn(
                    "semihosting: SYS_READC gives -1 at the end of the input, which a guest may take for data");
        }
        return character;
    }

    private void writeString(int start) throws CallFailure {
        for (int address = start; byteAt(address) != 0; address++) {
            environment.output(byteAt(address));
        }
    }

    /** The heap grows up from the image, and the stack down from the end of the free RAM. */
    private void describeMemory(int block) throws CallFailure {
        Range free = environment.freeMemory();
        long top = Math.min(free.end(), 0xFFFF_FFFFL) & -16;
        long bottom = Math.min((free.start() + 15) & -16, top);
        long boundary = top - (Math.min((top - bottom) / 4, LARGEST_STACK) & -16);
        putWords(block, (int) bottom, (int) boundary, (int) top, (int) boundary);
    }

    private void exit(int reason, int status) {
        // RUN_TIME_ERROR is how a library with no SYS_EXIT_EXTENDED says that the status was not 0.
        if (reason != APPLICATION_EXIT && reason != RUN_TIME_ERROR) {
            environment.warn("semihosting: the guest stopped with reason " + Hex.of(reason));
        }
        environment.exit(reason == APPLICATION_EXIT ? status : 1);
    }

    private int field(int block, int index) throws CallFailure {
        check(block, 4L * index + 4);
        return memory.readWord(block + 4 * index);
    }

    private int byteAt(int address) throws CallFailure {
        return bytes(address, 1)[0] & 0xFF;
    }

    private byte[] bytes(int address, int length) throws CallFailure {
        check(address, length);
        return length == 0 ? new byte[0] : memory.readBytes(address, length);
    }

    private String name(int address, int length) throws CallFailure {
        if (Integer.compareUnsigned(length, LONGEST_NAME) > 0) {
            throw new CallFailure(Errno.ENAMETOOLONG);
        }
        String text = new String(bytes(address, length), StandardCharsets.UTF_8);
        // Some callers count the terminator.
        int end = text.indexOf('\0');
        return end < 0 ? text : text.substring(0, end);
    }

    /** Gives the length, without the terminator. */
    private int putString(int buffer, int capacity, String text) throws CallFailure {
        byte[] bytes = (text + '\0').getBytes(StandardCharsets.UTF_8);
        if (Integer.compareUnsigned(bytes.length, capacity) > 0) {
            throw new CallFailure(Errno.E2BIG);
        }
        check(buffer, bytes.length);
        memory.writeBytes(buffer, bytes);
        return bytes.length - 1;
    }

    private void putWords(int address, int... words) throws CallFailure {
        check(address, 4L * words.length);
        for (int i = 0; i < words.length; i++) {
            memory.writeWord(address + 4 * i, words[i]);
        }
    }

    private void check(int address, long length) throws CallFailure {
        if (length > 0 && !memory.contains(address, length)) {
            throw refusal(
                    Errno.EFAULT, "a call points to " + length + " byte(s) at " + Hex.word(address) + ", not in RAM");
        }
    }

    private CallFailure refusal(Errno reason, String message) {
        environment.warn("semihosting: " + message);
        return new CallFailure(reason);
    }

    private int fail(CallFailure failure, int result) {
        errno = failure.errno.number;
        return result;
    }

    @Override
    public void exchange(State state) {
        errno = state.of(errno);
        handles.exchange(state);
    }
}
