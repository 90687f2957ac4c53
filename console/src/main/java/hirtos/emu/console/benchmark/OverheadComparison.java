package hirtos.emu.console.benchmark;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.core.image.Processor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds the bare programs that show what starting, and changing protection, cost beside QEMU. */
public final class OverheadComparison {
    private static final String RISCV = "riscv64-unknown-elf-gcc -march=rv32imc -misa-spec=2.2 -mabi=ilp32"
            + " -Wl,--defsym=__flash=0x80000000,--defsym=__ram=0x80100000";
    private static final String ARM = "arm-none-eabi-gcc -mcpu=cortex-r52 -mfloat-abi=hard"
            + " -Wl,--defsym=__flash=0x40100000,--defsym=__ram=0x40200000";
    private static final String COMMON =
            "-O2 -Wall -Wextra -Werror --specs=picolibc.specs --oslib=semihost --crt0=hosted";

    private final Meter meter;
    private final Path folder;

    public OverheadComparison(Meter meter, Path folder) {
        this.meter = meter;
        this.folder = folder;
    }

    public Map<Path, Processor> programs() throws IOException {
        Path trivial = KernelComparison.unpack("trivial.c", folder);
        Path regions = KernelComparison.unpack("regions.c", folder);
        Map<Path, Processor> programs = new LinkedHashMap<>();
        programs.put(build(RISCV, trivial, "trivial-riscv.elf"), Processor.RISCV);
        programs.put(build(ARM, trivial, "trivial-arm.elf"), Processor.ARM);
        programs.put(build(RISCV, regions, "small-regions.elf"), Processor.RISCV);
        return programs;
    }

    /** QEMU cannot run it, so it is to be set beside the figures for the others. */
    public String hello(String launcher) {
        Measurement run = meter.measure(List.of(launcher, "run", "hello"));
        KernelComparison.require(run, ExitStatus.SUCCESS);
        return "The sample hello takes " + Series.figure(run.seconds(), 2) + " s and "
                + Series.figure(run.peakMebibytes(), 0) + " MiB.\n";
    }

    private Path build(String compiler, Path source, String name) {
        List<String> command = new ArrayList<>(List.of((compiler + " " + COMMON).split(" ", -1)));
        Collections.addAll(command, "-o", folder.resolve(name).toString(), source.toString());
        KernelComparison.require(meter.measure(command), ExitStatus.SUCCESS);
        return folder.resolve(name);
    }
}
