package hirtos.emu.separation.port;

import hirtos.emu.arm.cpu.Hcr;
import hirtos.emu.arm.cpu.Mpu;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.arm.cpu.SystemRegisters;
import hirtos.emu.core.memory.Range;
import hirtos.emu.separation.Grant;
import java.util.List;

/** The kernel's use of the EL2 MPU: region 0 is the GIC's, and each grant has one of the rest. */
final class Regions {
    /** Attribute 0 is Normal write-back memory, and attribute 1 is Device-nGnRE. */
    private static final int ATTRIBUTES = 0x04FF;

    private static final int DEVICE = 1 << 1;
    private static final int MPU_ON = 1;

    private final R52 core;
    private final Grant gic;

    Regions(R52 core, Range gic) {
        this.core = core;
        this.gic = new Grant(Grant.Kind.DEVICE, "gic", gic);
    }

    /** For a core fresh from reset. */
    void program(List<Grant> grants) {
        SystemRegisters system = core.system();
        system.write(SysReg.HMAIR0, ATTRIBUTES);
        system.write(SysReg.HSCTLR, system.read(SysReg.HSCTLR) | MPU_ON);
        for (int region = 0; region < count(grants); region++) {
            core.mpu(2).set(region, base(grant(grants, region)), limit(grant(grants, region)));
        }
    }

    boolean areExactly(List<Grant> grants) {
        Mpu mpu = core.mpu(2);
        boolean exact = (core.system().read(SysReg.HSCTLR) & MPU_ON) != 0
                && (core.system().read(SysReg.HCR) & Hcr.VM) != 0
                && Integer.bitCount(mpu.enabled()) == count(grants);
        for (int region = 0; region < count(grants); region++) {
            Grant grant = grant(grants, region);
            exact &= mpu.range(region).equals(grant.range()) && mpu.base(region) == base(grant);
        }
        return exact;
    }

    private static int count(List<Grant> grants) {
        return grants.isEmpty() ? 0 : grants.size() + 1;
    }

    private Grant grant(List<Grant> grants, int region) {
        return region == 0 ? gic : grants.get(region - 1);
    }

    private static int base(Grant grant) {
        int rights = switch (grant.kind()) {
            case MEMORY -> 0;
            case READ_ONLY_WINDOW -> Mpu.XN | Mpu.READ_ONLY;
            case WINDOW, DEVICE, SHARED_DEVICE -> Mpu.XN;
        };
        return (int) grant.range().start() | Mpu.UNPRIVILEGED | rights;
    }

    private static int limit(Grant grant) {
        return (int) (grant.range().end() - Mpu.GRANULE) | (grant.kind().isDevice() ? DEVICE : 0) | Mpu.ENABLED;
    }
}
