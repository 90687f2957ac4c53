package hirtos.emu.console.command;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A raw image for rv32-virt, written with a few of the RISC-V manual's encodings. */
final class Guest {
    private static final int UART = 5;
    private static final int VALUE = 6;
    private static final int OTHER = 7;

    private final ByteBuffer code = ByteBuffer.allocate(8192).order(ByteOrder.LITTLE_ENDIAN);

    Guest() {
        lui(UART, 0x10000);
    }

    Guest print(String text) {
        text.chars().forEach(c -> addi(VALUE, 0, c).store(0, VALUE, UART, 0));
        return this;
    }

    /** Through the test finisher. */
    Guest exit(int status) {
        lui(VALUE, status << 4 | (status == 0 ? 0x5 : 0x3)).addi(VALUE, VALUE, status == 0 ? 0x555 : 0x333);
        return lui(OTHER, 0x100).store(2, VALUE, OTHER, 0);
    }

    Guest spin() {
        return word(0x0000_006F);
    }

    Guest sleep() {
        return word(0x1050_0073);
    }

    /** Polls the UART, and echoes what it receives for ever. */
    Guest echo() {
        return word(0x0052_C303) // lbu t1, 5(t0)
                .word(0x0013_7313) // andi t1, t1, 1
                .word(0xFE03_0CE3) // beqz t1, .-8
                .echoByte()
                .word(0xFEDF_F06F); // j .-20
    }

    /** Sleeps until the UART interrupts through the PLIC, and echoes one byte. */
    Guest sleepThenEcho() {
        addi(VALUE, 0, 1).store(0, VALUE, UART, 1); // IER
        lui(OTHER, 0x0C000).store(2, VALUE, OTHER, 4 * 10); // the priority of source 10
        addi(VALUE, 0, 1 << 10).lui(OTHER, 0x0C002).store(2, VALUE, OTHER, 0); // its enable bit
        addi(VALUE, 0, -1).word(0x3043_1073); // csrw mie, t1
        lui(OTHER, 0x02004).store(2, VALUE, OTHER, 4).store(2, VALUE, OTHER, 0); // mtimecmp: never
        return sleep().echoByte();
    }

    Guest word(int instruction) {
        code.putInt(instruction);
        return this;
    }

    Path in(Path folder) throws IOException {
        return Files.write(folder.resolve("guest.bin"), Arrays.copyOf(code.array(), code.position()));
    }

    private Guest echoByte() {
        return word(0x0002_C303).store(0, VALUE, UART, 0); // lbu t1, 0(t0)
    }

    private Guest lui(int rd, int upper) {
        return word(upper << 12 | rd << 7 | 0x37);
    }

    private Guest addi(int rd, int rs, int immediate) {
        return word(immediate << 20 | rs << 15 | rd << 7 | 0x13);
    }

    private Guest store(int width, int value, int base, int offset) {
        return word(offset >> 5 << 25 | value << 20 | base << 15 | width << 12 | (offset & 31) << 7 | 0x23);
    }
}
