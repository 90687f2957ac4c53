package hirtos.emu.separation.manifest;

import hirtos.emu.separation.Grant;
import hirtos.emu.separation.PartitionSpec;
import java.util.ArrayList;
import java.util.List;

/** A partition while the manifest is read. */
final class Draft {
    final Section section;
    final String name;
    final int core;
    final List<Grant> grants = new ArrayList<>();
    final List<PartitionSpec.Doorbell> doorbells = new ArrayList<>();

    /** The devices whose interrupts come to it. */
    final List<Platform.Device> heard = new ArrayList<>();

    Draft(Section section, String name, int core) {
        this.section = section;
        this.name = name;
        this.core = core;
    }

    /** The first UART receives standard input, so whoever has it can read that anyway. */
    boolean isGivenInput() {
        return section.flag("input")
                || grants.stream()
                        .anyMatch(
                                grant -> grant.kind().isDevice() && grant.name().equals("uart0"));
    }

    @Override
    public String toString() {
        return "partition \"" + name + "\"";
    }
}
