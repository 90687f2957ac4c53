package hirtos.emu.console.benchmark;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/**
 * An endless loop, whose cycles for one time round can be measured.
 *
 * @param code the set-up and then the loop, as words and halfwords in hexadecimal
 * @param text the instructions that run each time round, parted by semicolons
 */
record TimedLoop(Board board, int address, String code, String text) {
    /** So many that a part of one time round, at either end, is lost in the rounding. */
    private static final int CYCLES = 10_000;

    int measure() {
        Image image = Image.parse("loop.bin", bytes()).at(address);
        Machine machine = board.boot(image, new Options(1, EngineMode.INTERPRETER), new Strict());
        Cpu core = machine.cores().get(0);
        runFor(machine, core, CYCLES / 10);
        long cycles = core.cycles;
        long instructions = core.instructions;
        runFor(machine, core, CYCLES);
        double rounds = (double) (core.instructions - instructions) / text.split(";", -1).length;
        return (int) Math.round((core.cycles - cycles) / rounds);
    }

    private void runFor(Machine machine, Cpu core, int cycles) {
        Outcome outcome = machine.run(core.clock().timeOf(core.cycles + cycles));
        if (!(outcome instanceof Outcome.Paused)) {
            throw new IllegalStateException(text + ": " + outcome);
        }
    }

    private byte[] bytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String word : code.split(" ", -1)) {
            byte[] digits = HexFormat.of().parseHex(word);
            for (int i = digits.length - 1; i >= 0; i--) {
                bytes.write(digits[i]);
            }
        }
        return bytes.toByteArray();
    }

    /** A loop that meets anything unmodelled measures nothing. */
    private final class Strict implements Host {
        @Override
        public void output(int core, int value) {
            warn("it printed");
        }

        @Override
        public void warn(String message) {
            throw new IllegalStateException(text + ": " + message);
        }

        @Override
        public byte[] awaitInput() {
            return new byte[0];
        }
    }
}
