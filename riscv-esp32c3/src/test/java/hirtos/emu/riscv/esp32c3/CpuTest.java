package hirtos.emu.riscv.esp32c3;

import static hirtos.emu.riscv.esp32c3.Bench.DATA;
import static hirtos.emu.riscv.esp32c3.Bench.FLASH;
import static hirtos.emu.riscv.esp32c3.Bench.IRAM;
import static hirtos.emu.riscv.esp32c3.Bench.MATRIX;
import static hirtos.emu.riscv.esp32c3.Bench.SYSTEM;
import static hirtos.emu.riscv.esp32c3.Bench.SYSTIMER;
import static hirtos.emu.riscv.esp32c3.Bench.TIMG0;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.Asm;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CpuTest {
    private static final int MSTATUS = 0x300;
    private static final int MTVEC = 0x305;
    private static final int MCAUSE = 0x342;
    private static final int MPCCR = 0x7E2;
    private static final int RETURN = 0x8067;

    private final Asm a = new Asm(IRAM);

    private static Asm padTo(Asm program, int address) {
        while (program.here() < address) {
            program.raw(Asm.NOP);
        }
        return program;
    }

    private Bench finish() {
        Bench chip = new Bench(a.raw(Asm.WFI));
        assertThat(chip.run()).isEqualTo(new Outcome.Asleep());
        return chip;
    }

    private String fault() {
        return ((Outcome.Faulted) new Bench(a.raw(Asm.WFI)).run()).cause();
    }

    @ParameterizedTest
    @ValueSource(ints = {0xC00, 0xB00, 0xC01, 0x304, 0x344, 0x306, 0x307, 0x3A4})
    void csrsThatTheChipLacksAreIllegal(int csr) {
        a.csrr(10, csr);
        assertThat(fault()).contains("illegal instruction", "the ESP32-C3 lacks this CSR");
    }

    @Test
    void itsIdentityAndFixedFieldsAreTheManuals() {
        a.csrr(10, 0xF11)
                .csrr(11, 0xF12)
                .csrr(12, 0x301)
                .csr(MTVEC, 0x4038_01FC)
                .csrr(13, MTVEC);
        a.csr(MSTATUS, 1 << 17 | 1 << 11).csrr(14, MSTATUS);
        assertThat(finish().registers(10, 14)).containsExactly(0x612, 0x8000_0001, 0x4010_1104, 0x4038_0101, 0x1800);
    }

    @Test
    void anAlarmInThePastIsTakenAtItsLinesVectorOnceInterruptsAreOn() {
        a.csr(MTVEC, IRAM + 0x100)
                .poke(MATRIX + 4 * 37, 20)
                .poke(MATRIX + 0x114 + 80, 1)
                .poke(MATRIX + 0x104, 1 << 20);
        a.poke(SYSTIMER + 0x50, 1)
                .poke(SYSTIMER + 0x64, 1)
                .poke(SYSTIMER, 0x4100_0000)
                .li(11, 1)
                .csr(MSTATUS, 8)
                .li(11, 2);
        padTo(a, IRAM + 0x100 + 76).li(10, 0);
        Asm vector = new Asm(0).csrr(10, MCAUSE).poke(MATRIX + 0x104, 0).raw(Asm.WFI);
        Bench chip = new Bench(a);
        chip.machine.ram().writeBytes(IRAM + 0x100 + 80, vector.bytes());
        chip.run();
        assertThat(chip.registers(10, 11)).containsExactly(0x8000_0014, 1);
    }

    @Test
    void theCycleCounterStopsDuringWfi() {
        a.poke(MATRIX + 4 * 37, 1)
                .poke(MATRIX + 0x118, 1)
                .poke(MATRIX + 0x104, 2)
                .poke(SYSTIMER + 0x20, 16_000);
        a.poke(SYSTIMER + 0x50, 1).poke(SYSTIMER + 0x64, 1).poke(SYSTIMER, 0x4100_0000);
        a.csrw(MPCCR, 0).raw(Asm.WFI).csrr(10, MPCCR).poke(MATRIX + 0x104, 0);
        Bench chip = finish();
        assertThat(chip.hart.x(10)).isEqualTo(2);
        assertThat(chip.machine.now()).isGreaterThan(Time.MILLISECOND);
    }

    @Test
    void theDedicatedCsrsReachThePins() {
        a.poke(Bench.GPIO + 0x554 + 4 * 3, 29)
                .poke(Bench.GPIO + 0x154 + 4 * 28, 0x43)
                .csr(0x803, 2)
                .csrr(10, 0x804);
        a.csr(0x805, 2).csrr(11, 0x804).andi(10, 10, 1).andi(11, 11, 1);
        assertThat(finish().registers(10, 11)).containsExactly(0, 1);
    }

    /** Technical reference manual, 1.8.2. */
    @Test
    void anyPmpEntryThatAllowsAnAccessIsEnough() {
        a.csr(0x3B0, DATA >>> 2 | 1)
                .csr(0x3B1, DATA >>> 2)
                .csr(0x3A0, 0x9398)
                .poke(DATA, 1)
                .poke(DATA + 4, 1);
        assertThat(fault()).startsWith("store access fault at 0x3fca0004");
    }

    @Test
    void codeRewrittenThroughEitherBusIsNoticed() {
        a.li(8, 50).label("again").jal(1, "function").addi(8, 8, -1).branch(Asm.NE, 8, 0, "again");
        a.poke(0x3FC8_0100, Asm.typeI(0x13, 0, 10, 10, 100)).jal(1, "function");
        a.poke(IRAM + 0x100, Asm.typeI(0x13, 0, 10, 10, 1000))
                .jal(1, "function")
                .raw(Asm.WFI);
        padTo(a, IRAM + 0x100).label("function").addi(10, 10, 1).raw(RETURN);
        assertThat(finish().hart.x(10)).isEqualTo(1150);
    }

    @Test
    void aMisalignedAccessMayCrossFromOneMemoryToTheNext() {
        a.poke(IRAM + 0xFFFE, 0x1234_5678)
                .li(30, 0x3FC8_FFFE)
                .lw(10, 30, 0)
                .li(30, IRAM - 1)
                .lw(11, 30, 0)
                .lw(12, 30, 1)
                .slli(12, 12, 8);
        Bench chip = finish();
        assertThat(chip.registers(10, 11)).containsExactly(0x1234_5678, chip.hart.x(12));
    }

    @ParameterizedTest
    @CsvSource({
        "0x3FC80000, code cannot run from the data bus",
        "0x42010000, nothing is mapped there",
        "0x48000000, nothing is mapped there"
    })
    void onlyTheInstructionBusCanBeFetchedFrom(int address, String why) {
        a.li(5, address).jalr(1, 5);
        assertThat(fault()).contains("instruction access fault", why);
    }

    @Test
    void flashCannotBeStoredTo() {
        a.poke(Bench.MMU, 0).poke(0x3C00_0000, 0);
        assertThat(fault()).contains("store access fault", "read-only");
    }

    @Test
    void remappingAWindowChangesTheCodeThatRuns() {
        Asm pages = new Asm(FLASH).li(5, IRAM).jalr(0, 5).addi(10, 10, 1).raw(RETURN);
        a.li(5, FLASH + 0x1_000C)
                .poke(Bench.MMU + 4, 1)
                .jalr(1, 5)
                .poke(Bench.MMU + 4, 2)
                .jalr(1, 5);
        Bench chip = new Bench(pages, FLASH, EngineMode.EAGER_JIT);
        chip.machine.ram().writeBytes(IRAM, a.bytes());
        assertThat(((Outcome.Faulted) chip.run()).cause()).startsWith("illegal instruction 0xffffffff");
        assertThat(chip.hart.x(10)).isEqualTo(1);
    }

    /** Lines 2 KiB apart share a set, which has eight ways. A miss takes 1.05 us at any CPU clock. */
    @ParameterizedTest
    @CsvSource({"8, 1, 8, 168", "9, 1, 18, 168", "8, 0, 8, 84"})
    void aFlashReadMissesUnlessItsSetStillHoldsTheLine(int lines, int period, int misses, int cost) {
        a.poke(SYSTEM + 8, period).poke(Bench.MMU, 0).csrw(MPCCR, 0);
        for (int i = 0; i < 2 * lines; i++) {
            a.li(5, 0x3C00_0000 + 2048 * (i % lines)).lw(6, 5, 4 * (i / lines));
        }
        a.csrr(10, MPCCR);
        assertThat(finish().hart.x(10)).isEqualTo(1 + 6 * lines + misses * cost);
    }

    @Test
    void codeInFlashPaysForEachLineOnce() {
        Asm loop = padTo(new Asm(FLASH).li(8, 100).csrw(MPCCR, 0).label("again"), FLASH + 88)
                .addi(8, 8, -1);
        loop.branch(Asm.NE, 8, 0, "again").csrr(10, MPCCR).raw(Asm.WFI);
        Bench chip = new Bench(loop, FLASH, EngineMode.EAGER_JIT);
        chip.run();
        // The first line is entered for nothing at reset, so it is paid for when the loop comes back to it.
        assertThat(chip.hart.x(10)).isEqualTo(1 + 100 * 21 + 99 * 2 + 4 * 168);
    }

    /** Code in flash that outgrows the cache, calls the ROM, changes the clock, takes ticks and is reset. */
    private static Machine busy(long seed, EngineMode engine) {
        Random random = new Random(seed);
        Asm p = new Asm(FLASH).jal(0, "start");
        padTo(p, FLASH + 0x104)
                .poke(SYSTIMER + 0x6C, 1)
                .addi(20, 20, 1)
                .raw(Asm.MRET)
                .label("start")
                .csr(MTVEC, FLASH + 0x100);
        p.poke(MATRIX + 4 * 37, 1)
                .poke(MATRIX + 0x118, 1)
                .poke(MATRIX + 0x104, 2)
                .poke(SYSTIMER + 0x34, 1 << 30 | 2000 + random.nextInt(999));
        p.poke(SYSTIMER + 0x50, 1).poke(SYSTIMER + 0x64, 1).poke(SYSTIMER, 0x4100_0000);
        p.poke(TIMG0 + 0x50, 500_000)
                .poke(TIMG0 + 0x48, 0xE020_0000)
                .li(21, SYSTEM)
                .li(22, DATA)
                .csr(MSTATUS, 8)
                .label("again");
        for (int part = 0; part < 12; part++) {
            padTo(p.jal(0, "part" + part), (p.here() & -2048) + 2048 + 4 * random.nextInt(8))
                    .label("part" + part);
            p.li(8, 1 + random.nextInt(200)).label("loop" + part);
            for (int i = random.nextInt(24); i > 0; i--) {
                p.addi(9, 9, random.nextInt(99)).raw(random.nextBoolean() ? 0x0001 : Asm.NOP);
            }
            p.addi(8, 8, -1).branch(Asm.NE, 8, 0, "loop" + part).align();
            switch (part % 4) {
                case 0 ->
                    p.li(5, random.nextBoolean() ? 0x400 : random.nextInt(3)).sw(5, 21, 0x58);
                case 1 ->
                    p.li(5, 0x3C00_0000 + random.nextInt(0x8000)).lw(6, 5, 0).add(9, 9, 6);
                case 2 -> p.li(10, random.nextInt(9)).li(5, 0x4000_0050).jalr(1, 5);
                default -> p.csrr(6, MPCCR).lw(7, 22, 0).add(7, 7, 6).sw(7, 22, 0);
            }
        }
        Machine machine = new Bench(p.jal(0, "again"), FLASH, engine).machine;
        machine.limit(30 * Time.MILLISECOND);
        return machine;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void theEnginesAgreeThroughMissesClockChangesResetsPausesAndARestore(long seed) {
        Machine interpreted = busy(seed, EngineMode.INTERPRETER);
        assertThat(interpreted.run(Time.NEVER)).isEqualTo(new Outcome.OutOfTime());
        assertThat(interpreted.bus().read(Bench.RTC + 0x38, 4) & 0x3F).isEqualTo(7);

        Machine translated = busy(seed, EngineMode.EAGER_JIT);
        for (long time = 0; time < 15 * Time.MILLISECOND; time += 77_777_777) {
            assertThat(translated.run(time)).isEqualTo(new Outcome.Paused());
        }
        Machine restored = busy(seed, EngineMode.EAGER_JIT);
        Snapshot.of(translated).restore(restored);
        for (Machine machine : List.of(translated, restored)) {
            machine.run(Time.NEVER);
            assertThat(Snapshot.of(machine).equals(Snapshot.of(interpreted))).isTrue();
            assertThat(machine.translatedInstructions()).isPositive();
        }
    }
}
