package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.Rig;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unicorn is given one instruction at a time, so no store-exclusive passes there. */
class ExclusivePairsTest {
    /** Each pair loads R4 (and R5) from R0, and stores R2 (and R3) there with its status in R1. */
    @ParameterizedTest
    @CsvSource({
        "false, E1D04F9F, E1C01F92, 1", "false, E1F04F9F, E1E01F92, 2", "false, E1904F9F, E1801F92, 4",
                "false, E1B04F9F, E1A01F92, 8",
        "false, E1D04E9F, E1C01E92, 1", "false, E1F04E9F, E1E01E92, 2", "false, E1904E9F, E1801E92, 4",
                "false, E1B04E9F, E1A01E92, 8",
        "true, E8D04F4F, E8C02F41, 1", "true, E8D04F5F, E8C02F51, 2", "true, E8504F00, E8402100, 4",
                "true, E8D0457F, E8C02371, 8",
        "true, E8D04FCF, E8C02FC1, 1", "true, E8D04FDF, E8C02FD1, 2", "true, E8D04FEF, E8C02FE1, 4",
                "true, E8D045FF, E8C023F1, 8"
    })
    void aPassingStoreWritesItsBytesInTheCoresOrder(boolean thumb, String load, String store, int size) {
        for (boolean big : List.of(false, true)) {
            Rig rig = new Rig();
            R52 core = rig.core();
            core.setCpsr(core.cpsr() | (thumb ? Psr.T : 0) | (big ? Psr.E : 0));
            System.arraycopy(new int[] {Rig.DATA, -1, 0x0403_0201, 0x0807_0605}, 0, core.slots, 0, 4);

            rig.execute(Stream.of(load, store)
                    .mapToInt(word -> Integer.rotateLeft(Integer.parseUnsignedInt(word, 16), thumb ? 16 : 0))
                    .toArray());

            byte[] expected = new byte[12];
            for (int i = 0; i < size; i++) {
                expected[big ? i ^ (Math.min(size, 4) - 1) : i] = (byte) (i + 1);
            }
            assertThat(rig.machine.ram().readBytes(Rig.DATA, expected.length)).isEqualTo(expected);
            assertThat(core.slots[1]).isZero();
        }
    }
}
