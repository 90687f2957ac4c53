package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.Hex;

/** One core with vector tables, and ways to say where an exception took it. */
abstract class CoreTestBase {
    final Rig rig = new Rig().withVectors();
    final R52 core = rig.core();

    void set(SysReg register, long value) {
        core.system().write(register, value);
    }

    int get(SysReg register) {
        return (int) core.system().read(register);
    }

    void turnOn(SysReg register, int bits) {
        set(register, get(register) | bits);
    }

    void turnOff(SysReg register, int bits) {
        set(register, get(register) & ~bits);
    }

    /** Runs from {@link Rig#CODE} in A32, with nothing masked. */
    void run(Mode mode, int... words) {
        core.setCpsr(mode.bits);
        rig.execute(words);
    }

    void assertCompletes(Mode mode, int... words) {
        run(mode, words);
        assertThat(core.address()).isEqualTo(Rig.CODE + 4 * words.length);
    }

    void assertTaken(Mode mode, int offset) {
        assertThat(core.mode()).isEqualTo(mode);
        assertThat(core.address()).isEqualTo((mode == Mode.HYP ? Rig.HYP_VECTORS : Rig.VECTORS) + offset);
    }

    void assertUndefined(Mode mode, int word) {
        run(mode, word);
        assertTaken(mode == Mode.HYP ? Mode.HYP : Mode.UNDEFINED, 4);
    }

    void assertHypTrap(int syndrome) {
        assertTaken(Mode.HYP, 0x14);
        assertThat(Hex.word(get(SysReg.HSR))).isEqualTo(Hex.word(syndrome));
    }

    int link() {
        return core.registers().link(core.mode());
    }
}
