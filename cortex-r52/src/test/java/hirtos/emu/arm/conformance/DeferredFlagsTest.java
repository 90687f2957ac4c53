package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.cpu.Rig;
import hirtos.emu.core.machine.Outcome;
import org.junit.jupiter.api.Test;

/** Translated code keeps flags as formulas over registers, which must outlive those registers. */
class DeferredFlagsTest {
    @Test
    void aConditionHoldsAfterBothComparedRegistersAreOverwritten() {
        Rig rig = new Rig();
        rig.put(
                Rig.CODE,
                0xE3A0_4064, // mov r4, #100
                0xE284_0001, // add r0, r4, #1
                0xE284_1002, // add r1, r4, #2
                0xE150_0001, // cmp r0, r1
                0xE3A0_0005, // mov r0, #5
                0x43A0_1000, // movmi r1, #0
                0x3082_2001, // addlo r2, r2, r1
                0x3283_3001, // addlo r3, r3, #1
                0xE254_4001, // subs r4, r4, #1
                0x1AFF_FFF6, // bne to the first add
                0xE320_F003); // wfi

        assertThat(rig.run()).isInstanceOf(Outcome.Asleep.class);
        assertThat(rig.machine.translatedInstructions()).isGreaterThan(800);
        assertThat(rig.core().slots[2]).isZero();
        assertThat(rig.core().slots[3]).isEqualTo(100);
    }
}
