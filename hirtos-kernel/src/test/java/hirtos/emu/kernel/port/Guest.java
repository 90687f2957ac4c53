package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.port.boot.Hirtos;
import hirtos.emu.samples.Sample;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** An image on a machine whose kernels check their properties, with what each core has printed. */
public final class Guest implements Host {
    static final Outcome SUCCESS = new Outcome.Exited(0);

    private static final long TIME_LIMIT = 70 * Time.SECOND;

    private static final List<String> CASES = List.of(
            "-DHIRTOS_TICK_US=1000",
            "-DHIRTOS_MAX_THREADS=64",
            "main.c",
            "services.c",
            "library.c",
            "interrupts.c",
            "random.c",
            "faults.c",
            "objects.cpp");
    private static final Program USUAL_CASES = new Program(CASES.toArray(String[]::new));
    private static final Program THUMB_CASES =
            new Program(Stream.concat(Stream.of("-mthumb"), CASES.stream()).toArray(String[]::new));

    public final Machine machine;

    /** What the user is told on the side. */
    final List<String> notices = new ArrayList<>();

    private final List<StringBuilder> output = new ArrayList<>();

    /** All that a run shows. Neither the engine nor a pause may change any of it. */
    record Result(Outcome outcome, List<String> output, List<Long> instructions, List<Long> cycles, long time) {}

    Guest(Image image, Platform platform, EngineMode engine, boolean checked) {
        machine = platform.board().boot(image, new Options(platform.cores(), engine), this);
        Hirtos.install(machine, image, checked);
        machine.limit(TIME_LIMIT);
        machine.cores().forEach(core -> output.add(new StringBuilder()));
    }

    /** The first line of the input names one of the cases in {@code src/test/firmware}. */
    static Guest ofCase(String input, Platform platform, EngineMode engine) {
        return new Guest(cases(platform), platform, engine, true).type(input + "\n");
    }

    public static Guest ofSample(String name, Platform platform, EngineMode engine) {
        return new Guest(sample(name, platform), platform, engine, true);
    }

    static Result runCase(String input, Platform platform) {
        return underBothEngines(engine -> ofCase(input, platform, engine));
    }

    static Result runSample(String name, Platform platform) {
        return underBothEngines(engine -> ofSample(name, platform, engine));
    }

    static void assertEveryCorePrints(String name, Platform platform, String expected) {
        Result result = runCase(name, platform);
        assertThat(result.outcome()).as("%s", result.output()).isEqualTo(SUCCESS);
        assertThat(result.output()).hasSize(platform.cores()).containsOnly(expected);
    }

    public static Image sample(String name, Platform platform) {
        return Image.parse(
                name, Sample.named(name).orElseThrow().image(platform.board().name()));
    }

    /** T32 on one Arm board and A32 on the other, so that the tests meet both. */
    static Image cases(Platform platform) {
        return (platform.board() instanceof Mps3Board ? THUMB_CASES : USUAL_CASES).image(platform);
    }

    static Result underBothEngines(Function<EngineMode, Guest> guest) {
        Result interpreted = guest.apply(EngineMode.INTERPRETER).finish();
        assertThat(guest.apply(new EngineMode(20, false, true)).finish()).isEqualTo(interpreted);
        return interpreted;
    }

    /** Gives the guest all the input that it will get. */
    Guest type(String input) {
        machine.input().offer(input.getBytes(StandardCharsets.US_ASCII));
        machine.input().end();
        return this;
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
        assertThat(message).as("all that the kernel uses is modelled").containsAnyOf("was ended at", "has no LED");
        notices.add(message);
    }

    @Override
    public byte[] awaitInput() {
        return new byte[0];
    }
}
