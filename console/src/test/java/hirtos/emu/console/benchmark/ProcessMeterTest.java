package hirtos.emu.console.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProcessMeterTest {
    @Test
    void aMissingProgramIsAnsweredWithItsOwnPackages() {
        assertThat(ProcessMeter.remedy("qemu-system-riscv32")).contains("qemu-system-misc");
        assertThat(ProcessMeter.remedy("riscv64-unknown-elf-gcc")).contains("gcc-riscv64-unknown-elf");
        assertThat(ProcessMeter.remedy("arm-none-eabi-gcc")).contains("gcc-arm-none-eabi");
        assertThat(ProcessMeter.remedy("./hirtos-emu")).isEmpty();
    }
}
