package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.Conditions.Cached;
import hirtos.emu.arm.isa.WaitStates;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.List;

/**
 * Which memory one of a core's two caches serves, at the current level. It holds no data, and matters only to timing.
 * Device memory is left out for data: that goes the long way, and pays there.
 */
final class Cache {
    private static final long NEVER = -1;
    private static final int SHAREABLE = 3 << 3;
    private static final int INNER = 0x0F;
    private static final int INNER_NON_CACHEABLE = 0x04;

    /** In the background map, this is Normal, shareable and not cached, for data. */
    private static final Range SHARED_BACKGROUND = new Range(0x6000_0000L, 0x8000_0000L);

    private final R52 core;
    private final Protection protection;
    private final boolean forData;

    /** All but the TCMs, which are never cached and have waits of their own. */
    private final List<Range> banks = new ArrayList<>();

    /** Otherwise that part of the background map is taken to be unused, which spares every access a look-up. */
    private final boolean usesSharedBackground;

    private final List<Range> uncached = new ArrayList<>();
    private Cached extent = Cached.NONE;

    /** What the last survey rested on. If it did not look at where regions lie, a thread switch leaves it good. */
    private long surveyed = NEVER;

    Cache(R52 core, Machine machine, WaitStates waits, Access access) {
        this.core = core;
        this.protection = core.protection();
        this.forData = access != Access.FETCH;
        for (Range bank : machine.ram().banks()) {
            if (!waits.isTcm((int) bank.start())) {
                banks.add(bank);
            }
        }
        List<Range> elsewhere =
                List.of(new Range(0, SHARED_BACKGROUND.start()), new Range(SHARED_BACKGROUND.end(), Range.ALL.end()));
        this.usesSharedBackground = forData && !machine.image().fits(elsewhere);
    }

    /** Works all out again from the control registers and the MPUs. */
    Cached survey() {
        boolean hyp = core.level() == 2;
        boolean on = (core.control() & (forData ? Control.C : Control.I)) != 0
                || (!hyp && core.system().hcr(Hcr.DC));
        long state = (4 * protection.revision()) + (hyp ? 2 : 0) + (on ? 1 : 0);
        if (state == surveyed) {
            return extent;
        }
        surveyed = usesSharedBackground ? NEVER : state;
        uncached.clear();
        boolean any = on && surveyStage(hyp ? 2 : 1) && (hyp || !protection.hasSecondStage() || surveyStage(2));
        extent = !any ? Cached.NONE : uncached.isEmpty() ? Cached.ALL : Cached.SOME;
        return extent;
    }

    /** As of the last survey. */
    boolean serves(int address) {
        return extent != Cached.NONE && !overlapsAny(uncached, Range.of(address, 1));
    }

    /** Notes what one MPU keeps out of the cache, and says whether it lets anything in. */
    private boolean surveyStage(int owner) {
        boolean on = protection.isOn(owner);
        boolean background = !on || (core.system().get(owner == 2 ? SysReg.HSCTLR : SysReg.SCTLR) & Control.BR) != 0;
        boolean any = background;
        boolean shared = background && usesSharedBackground;
        Mpu mpu = protection.mpu(owner);
        for (int left = on ? mpu.enabled() : 0; left != 0; left &= left - 1) {
            int region = Integer.numberOfTrailingZeros(left);
            int base = mpu.base(region);
            int attribute = protection.attribute(owner, region);
            boolean device = Protection.isDevice(attribute);
            shared = shared && mpu.range(region).intersect(SHARED_BACKGROUND).isEmpty();
            if (forData ? device : (base & Mpu.XN) != 0) {
                continue;
            }
            // The cores are not coherent, so the R52 never caches shareable data.
            if (!device && (attribute & INNER) != INNER_NON_CACHEABLE && !(forData && (base & SHAREABLE) != 0)) {
                any = true;
            } else {
                surveyed = NEVER;
                if (overlapsAny(banks, mpu.range(region))) {
                    uncached.add(mpu.range(region));
                }
            }
        }
        if (shared) {
            uncached.add(SHARED_BACKGROUND);
        }
        return any;
    }

    private static boolean overlapsAny(List<Range> ranges, Range range) {
        for (int i = 0; i < ranges.size(); i++) {
            if (ranges.get(i).start() < range.end()
                    && range.start() < ranges.get(i).end()) {
                return true;
            }
        }
        return false;
    }
}
