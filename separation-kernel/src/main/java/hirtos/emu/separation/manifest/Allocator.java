package hirtos.emu.separation.manifest;

import hirtos.emu.core.memory.Range;
import hirtos.emu.separation.Grant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Gives out a board's memory, devices and interrupts, each once. */
final class Allocator {
    private record Claim(Range range, String holder, int line) {}

    private final Platform platform;
    private final List<Claim> memory = new ArrayList<>();
    private final Map<String, Claim> devices = new HashMap<>();

    Allocator(Platform platform) {
        this.platform = platform;
    }

    /** The range that {@code section} gives by its base and size. */
    Range memory(Section section, String holder) {
        long base = section.number("base", 0, Range.ALL.end() - 1);
        Range range = new Range(base, base + section.number("size", 1, Range.ALL.end()));
        if (!range.isAligned(platform.granule())) {
            throw section.error(
                    base % platform.granule() == 0 ? "size" : "base",
                    range + " is misaligned: base and size must be multiples of " + platform.granule());
        }
        if (!range.isCoveredBy(platform.memory())) {
            throw section.error(
                    "base", range + " is outside the memory of " + platform.name() + " " + platform.memory());
        }
        for (Claim claim : memory) {
            if (claim.range.overlaps(range)) {
                throw section.error(
                        "base",
                        range + " of " + holder + " overlaps " + claim.range + " of " + claim.holder + " (line "
                                + claim.line + ")");
            }
        }
        memory.add(new Claim(range, holder, section.lineOf("base")));
        return range;
    }

    Platform.Device device(Section section, String key, String name, String holder) {
        Platform.Device device = platform.devices().stream()
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow(() -> section.error(
                        key,
                        platform.name() + " has no device '" + name + "'; "
                                + Names.suggest(
                                        name,
                                        platform.devices().stream()
                                                .map(Platform.Device::name)
                                                .toList())));
        if (device.reserved()) {
            throw section.error(key, "device '" + name + "' is the kernel's: it could delay the time slices");
        }
        Claim earlier = devices.put(name, new Claim(device.range(), holder, section.lineOf(key)));
        if (earlier != null) {
            throw section.error(
                    key,
                    "device '" + name + "' is given twice: to " + holder + ", and to " + earlier.holder + " (line "
                            + earlier.line + "); to share it, name it in one [[shared_device]] only");
        }
        return device;
    }

    void grant(Draft partition, Grant grant, Section section, String key) {
        partition.grants.add(grant);
        if (partition.grants.size() > platform.regions()) {
            throw section.error(
                    key,
                    partition + " needs too many regions: on " + platform.name()
                            + " its memory ranges, devices and windows may number " + platform.regions());
        }
    }

    void grant(Draft partition, Platform.Device device, Grant.Kind kind, Section section, String key) {
        if (device.core().orElse(partition.core) != partition.core) {
            throw section.error(
                    key,
                    "only core " + device.core().getAsInt() + " reaches device '" + device.name() + "', but "
                            + partition + " is on core " + partition.core);
        }
        grant(partition, new Grant(kind, device.name(), device.range()), section, key);
    }

    /** An interrupt that several devices drive would tell of the others, so it takes them all to own it. */
    List<Integer> interruptsOf(Draft partition) {
        Set<Integer> owned = new TreeSet<>();
        partition.heard.forEach(device -> owned.addAll(device.interrupts()));
        for (Platform.Device device : platform.devices()) {
            if (!partition.heard.contains(device) && device.core().orElse(partition.core) == partition.core) {
                owned.removeAll(device.interrupts());
            }
        }
        return List.copyOf(owned);
    }
}
