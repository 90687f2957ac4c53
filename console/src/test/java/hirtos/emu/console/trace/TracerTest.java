package hirtos.emu.console.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.io.OutputFile;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.port.boot.Hirtos;
import hirtos.emu.riscv.virt.VirtBoard;
import hirtos.emu.samples.Sample;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Traces of a machine that is paused and rewound, as a debugger does. */
class TracerTest {
    private static Machine inversion() {
        Image image =
                Image.parse("inversion", Sample.named("inversion").orElseThrow().image("rv32-virt"));
        Machine machine = new VirtBoard().boot(image, new Options(1, EngineMode.INTERPRETER), new Firmware.Silent());
        Hirtos.install(machine, image, false);
        return machine;
    }

    private static String record(boolean rewinds) {
        Machine machine = inversion();
        StringBuilder text = new StringBuilder();
        try (Traces traces = new Traces(machine)) {
            TraceFilter filter = TraceFilter.parse(
                    "calls kernel interrupts", Optional.empty(), Optional.of("high"), Optional.empty());
            traces.writeText(filter, () -> OutputFile.to(text::append));
            traces.writeTiming(OutputFile.to(text::append));
            machine.run(Time.parse("0.9ms"));
            Snapshot earlier = Snapshot.of(machine);
            machine.run(Time.parse("2.1ms"));
            if (rewinds) {
                machine.probe().setReplaying(true);
                earlier.restore(machine);
                machine.run(Time.parse("2.1ms"));
                machine.probe().setReplaying(false);
            }
            machine.run(Time.parse("3.1ms"));
        }
        return text.toString();
    }

    @Test
    void aReplayIsNotRecordedTwice() {
        assertThat(record(true)).containsOnlyOnce("waits for mutex 0").isEqualTo(record(false));
    }

    @Test
    void figuresHaveNamesAndOneNeverMeasuredIsAnError() {
        Machine machine = inversion();
        Traces traces = new Traces(machine);
        machine.run(Time.parse("6.5ms"));
        assertThat(traces.value("count_irq7")).hasValue(6);
        assertThat(traces.value("worst_response_0_high").orElseThrow()).isBetween(4_000_000L, 4_200_000L);
        assertThat(traces.value("interrupts_off").orElseThrow()).isBetween(500L, 5_000L);
        assertThat(traces.value("cycles")).isEmpty();
        assertThatThrownBy(() -> traces.value("worst_latency_hihg")).hasMessageContaining("'hihg'");
    }
}
