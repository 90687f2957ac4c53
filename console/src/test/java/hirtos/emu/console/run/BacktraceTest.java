package hirtos.emu.console.run;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.Firmware;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.unwind.Frame;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BacktraceTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "riscv, -O0 -g",
        "riscv, -O2 -g",
        "riscv, -Os -gdwarf-4 -msave-restore -fasynchronous-unwind-tables",
        "arm, -O0 -gdwarf-3 -mthumb",
        "arm, -O2 -g -mthumb",
        "arm, -O2 -gdwarf-2 -marm"
    })
    void everyCallIsShownWithItsLine(String processor, String options) throws Exception {
        List<Frame> frames = stop(processor, options + " -DCASE=0").frames();

        assertThat(names(frames))
                .containsExactly(
                        "leaf", "inlined", "large", "jumps", "grows", "called_back", "through_assembly", "main");
        for (Frame frame : frames) {
            if (!frame.function().equals("through_assembly")) {
                String file = Path.of("src/test/firmware/calls.c").toRealPath().toString();
                assertThat(frame.line()).contains(new SourceLine(file, Firmware.line("calls.c", frame.function())));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"riscv, -O2", "riscv, -Os -msave-restore", "arm, -O2 -mthumb", "arm, -O2 -marm"})
    void withoutDebuggingInformationTheCodeGivesTheRealFrames(String processor, String options) throws Exception {
        List<String> names =
                new ArrayList<>(names(stop(processor, options + " -g0 -DCASE=0").frames()));
        names.remove("jumps");

        assertThat(names).containsExactly("leaf", "large", "grows", "called_back", "through_assembly", "main");
    }

    @ParameterizedTest
    @ValueSource(strings = {"riscv", "arm"})
    void aBacktraceGoesOnFromAHandlerToWhatItInterrupted(String processor) throws Exception {
        Firmware.Stop stop = stop(processor, "-O2 -g -DCASE=1");

        assertThat(names(stop.frames()))
                .containsExactly("leaf", "handler", "vector", "system_call", "interrupted", "main");
        assertThat(new Report(stop.machine()).fault(stop.fault()))
                .containsPattern("<interrupt or exception>\n +#3 .* in system_call");
    }

    @ParameterizedTest
    @ValueSource(strings = {"riscv", "arm"})
    void theReportOfAWildCallBeginsWithTheLineThatMadeIt(String processor) throws Exception {
        Firmware.Stop stop = stop(processor, "-O2 -g -DCASE=2");

        assertThat(names(stop.frames())).containsExactly("", "main");
        assertThat(new Report(stop.machine())
                        .fault(stop.fault())
                        .lines()
                        .toList()
                        .get(1))
                .endsWith("calls.c:" + Firmware.line("calls.c", "wild") + ", in main");
    }

    @Test
    void aSmashedStackEndsTheBacktrace() throws Exception {
        Firmware.Stop stop = stop("riscv", "-O2 -g -DCASE=0");
        int top = stop.machine().image().symbols().addressOf("stack_top").orElseThrow();
        int notAReturn =
                stop.machine().image().symbols().addressOf("through_assembly").orElseThrow() + 2;
        for (int address = top - 8192; address < top; address += 4) {
            stop.machine().ram().writeWord(address, notAReturn);
        }

        assertThat(names(stop.frames())).containsExactly("leaf", "inlined", "large");
    }

    private Firmware.Stop stop(String processor, String options) throws Exception {
        return Firmware.run(Firmware.build(folder, processor, "calls.c", options));
    }

    private static List<String> names(List<Frame> frames) {
        return frames.stream().map(Frame::function).toList();
    }
}
