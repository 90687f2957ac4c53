package hirtos.emu.core.semihosting;

import static java.nio.charset.StandardCharsets.UTF_8;

import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes calls as firmware would. The numbers are the specification's. */
final class Guest implements Environment {
    static final int OPEN = 1;
    static final int CLOSE = 2;
    static final int WRITE = 5;
    static final int READ = 6;
    static final int SEEK = 0x0A;
    static final int FLEN = 0x0C;
    static final int REMOVE = 0x0E;
    static final int RENAME = 0x0F;

    static final int BLOCK = 0x10_0000;
    static final int BUFFER = 0x14_0000;
    static final int END = 0x20_0000;

    final Ram ram = new Ram(List.of(new Range(BLOCK, END)));
    final Semihosting semihosting;
    final StringBuilder printed = new StringBuilder();
    final List<String> warnings = new ArrayList<>();
    final List<Integer> exits = new ArrayList<>();
    ByteArrayInputStream input = new ByteArrayInputStream(new byte[0]);
    Range free = new Range(0x10_1001, END);
    long now;
    private int next = BLOCK + 64;

    Guest(@Nullable Path files) {
        semihosting = new Semihosting(ram, files, this);
    }

    int call(int operation, int... fields) {
        for (int i = 0; i < fields.length; i++) {
            ram.writeWord(BLOCK + 4 * i, fields[i]);
        }
        return semihosting.call(operation, BLOCK);
    }

    int string(String text) {
        int address = next;
        ram.writeBytes(address, (text + '\0').getBytes(UTF_8));
        next += text.length() + 1;
        return address;
    }

    String text(int address, int length) {
        return new String(ram.readBytes(address, length), UTF_8);
    }

    int open(String name, String mode) {
        int number = List.of("r", "rb", "r+", "r+b", "w", "wb", "w+", "w+b", "a", "ab", "a+", "a+b")
                .indexOf(mode);
        return call(OPEN, string(name), number, name.length());
    }

    int write(int handle, String text) {
        return call(WRITE, handle, string(text), text.length());
    }

    String read(int handle, int length) {
        return text(BUFFER, length - call(READ, handle, BUFFER, length));
    }

    int remove(String name) {
        return call(REMOVE, string(name), name.length());
    }

    int rename(String from, String to) {
        return call(RENAME, string(from), from.length(), string(to), to.length());
    }

    int errno() {
        return semihosting.call(0x13, 0);
    }

    @Override
    public void output(int value) {
        printed.append((char) value);
    }

    @Override
    public int awaitByte() {
        return input.read();
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public void exit(int status) {
        exits.add(status);
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public String commandLine() {
        return "app.elf";
    }

    @Override
    public Range freeMemory() {
        return free;
    }
}
