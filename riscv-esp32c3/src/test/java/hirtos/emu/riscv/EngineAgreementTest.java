package hirtos.emu.riscv;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.EngineAgreement;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;

class EngineAgreementTest extends EngineAgreement {
    @Override
    protected Machine boot(long seed, EngineMode engine) {
        return new Rig(RandomProgram.generate(seed), seed % 4 == 3 ? 4 : 1, engine).machine;
    }

    @Override
    protected long length(Machine machine) {
        return 2 * Time.MILLISECOND;
    }

    @Override
    protected long usualSeeds() {
        return 40;
    }
}
