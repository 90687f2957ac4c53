package hirtos.emu.arm.cpu;

import hirtos.emu.arm.decode.ArmDecoder;
import hirtos.emu.arm.isa.Conditions;
import hirtos.emu.core.memory.Access;
import org.jspecify.annotations.Nullable;

/** The decoder for a core's present {@link Conditions}. It is chosen when needed, since MPU regions change in batches. */
final class DecoderChoice {
    private final R52 core;
    private final Cluster cluster;
    private final Cache instructions;
    private final Cache data;
    private @Nullable ArmDecoder decoder;

    DecoderChoice(R52 core, Cluster cluster) {
        this.core = core;
        this.cluster = cluster;
        this.instructions = new Cache(core, cluster.machine, cluster.waits, Access.FETCH);
        this.data = new Cache(core, cluster.machine, cluster.waits, Access.READ);
    }

    /** The level, the byte order, a control register or a region has changed. */
    void forget() {
        decoder = null;
    }

    ArmDecoder decoder() {
        if (decoder == null) {
            Conditions conditions = new Conditions(
                    (core.control() & Control.A) != 0,
                    (core.state() & Psr.E) != 0,
                    instructions.survey(),
                    data.survey());
            decoder = cluster.instructions.decoder(conditions);
        }
        return decoder;
    }

    boolean isCached(int address, Access access) {
        decoder();
        return (access == Access.FETCH ? instructions : data).serves(address);
    }

    /** Pays for RAM that is typed as Device memory, if the decoder has taken it for cached. */
    void chargeDeviceRam(int address) {
        if (isCached(address, Access.READ)) {
            core.charge(cluster.waits.ofUncachedWord());
        }
    }
}
