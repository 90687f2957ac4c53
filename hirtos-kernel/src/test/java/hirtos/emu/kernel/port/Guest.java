package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.port.boot.Hirtos;
import hirtos.emu.riscv.virt.VirtBoard;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A checked-in image on a machine, with what each core has printed. */
public final class Guest implements Host {
    private static final long TIME_LIMIT = 70 * Time.SECOND;

    public final Machine machine;

    private final List<StringBuilder> output = new ArrayList<>();

    /** All that a run shows. Neither the engine nor a pause may change any of it. */
    record Result(Outcome outcome, List<String> output, List<Long> instructions, List<Long> cycles, long time) {}

    private Guest(Image image, int cores, EngineMode engine) {
        machine = new VirtBoard().boot(image, new Options(cores, engine), this);
        Hirtos.install(machine, image);
        machine.limit(TIME_LIMIT);
        machine.cores().forEach(core -> output.add(new StringBuilder()));
    }

    /** The first line of the input names one of the cases in {@code src/test/firmware}. */
    static Guest ofCase(String input, int cores, EngineMode engine) {
        Guest guest = new Guest(cases(), cores, engine);
        guest.machine.input().offer((input + "\n").getBytes(StandardCharsets.US_ASCII));
        guest.machine.input().end();
        return guest;
    }

    public static Guest ofSample(String name, int cores, EngineMode engine) {
        return new Guest(sample(name), cores, engine);
    }

    static Result runCase(String input, int cores) {
        return underBothEngines(engine -> ofCase(input, cores, engine));
    }

    static Result runSample(String name, int cores) {
        return underBothEngines(engine -> ofSample(name, cores, engine));
    }

    public static Image sample(String name) {
        return Image.parse(name, Sample.named(name).orElseThrow().image(VirtBoard.NAME));
    }

    static Image cases() {
        try (InputStream in = Guest.class.getResourceAsStream(VirtBoard.NAME + "/cases.elf")) {
            return Image.parse("cases.elf", in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Result underBothEngines(Function<EngineMode, Guest> guest) {
        Result interpreted = guest.apply(EngineMode.INTERPRETER).finish();
        assertThat(guest.apply(new EngineMode(20, false)).finish()).isEqualTo(interpreted);
        return interpreted;
    }

    Result finish() {
        Outcome outcome = machine.run(Time.NEVER);
        return new Result(
                outcome,
                output.stream().map(StringBuilder::toString).toList(),
                machine.cores().stream().map(core -> core.instructions).toList(),
                machine.cores().stream().map(core -> core.cycles).toList(),
                machine.now());
    }

    void forgetOutput() {
        output.forEach(text -> text.setLength(0));
    }

    @Override
    public void output(int core, int value) {
        output.get(core).append((char) value);
    }

    @Override
    public void warn(String message) {
        throw new AssertionError("the kernel used something that is not modelled: " + message);
    }

    @Override
    public byte[] awaitInput() {
        return new byte[0];
    }
}
