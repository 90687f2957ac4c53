package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The call frame information of {@code .debug_frame} (DWARF 5, 6.4) and {@code .eh_frame} (the LSB's variant of it). */
public final class CallFrames {
    private static final int PE_FORMAT = 0x0F;
    private static final int PE_BASE = 0x70;
    private static final int PE_PCREL = 0x10;

    /** The augmentation in Arm Compiler's libraries. It adds no field, and says that offsets are as in the standard. */
    private static final String ARM_COMPILER = "armcc+";

    /** A common information entry. {@code encoding} is that of its functions' addresses. */
    record Common(
            long codeFactor, long dataFactor, int returnColumn, int encoding, boolean augmented, Cursor program) {}

    private record Described(Range code, Common common, Cursor program) {}

    private final List<Described> functions = new ArrayList<>();

    private final Sections sections;

    CallFrames(Sections sections, Linkage linkage) {
        this.sections = sections;
        read(".debug_frame", false, linkage);
        read(".eh_frame", true, linkage);
    }

    public Optional<FrameRules> rulesAt(int address) {
        return functionAt(address)
                .flatMap(found -> sections.read(
                        "call frame information",
                        Optional.empty(),
                        () -> Optional.of(
                                new FrameProgram(found.common, found.code.start(), Integer.toUnsignedLong(address))
                                        .run(found.program))));
    }

    private Optional<Described> functionAt(int address) {
        return functions.stream()
                .filter(function -> function.code.contains(address))
                .findFirst();
    }

    private void read(String name, boolean exceptions, Linkage linkage) {
        Map<Long, Common> commons = new HashMap<>();
        int origin = linkage.startOf(name);
        sections.eachUnit(name, (extent, body) -> {
            Cursor in = body.content();
            long here = extent.end() - in.remaining();
            long id = in.signed(exceptions ? 4 : body.offsetSize());
            if (id == (exceptions ? 0 : -1)) {
                return;
            }
            long offset = exceptions ? here - id : id;
            Common common = commons.get(offset);
            if (common == null) {
                common = common(sections.at(name, offset).counted(), exceptions);
                commons.put(offset, common);
            }
            long start = (common.encoding & PE_BASE) != PE_PCREL ? 0 : origin + extent.end() - in.remaining();
            Range code = Range.of((int) (start + pointer(in, common.encoding)), pointer(in, common.encoding));
            in.take(common.augmented ? in.uleb() : 0);
            if (linkage.kept(code)) {
                functions.add(new Described(code, common, in));
            }
        });
    }

    private static Common common(Cursor.Counted body, boolean exceptions) throws DamagedException {
        Cursor in = body.content();
        in.take(exceptions ? 4 : body.offsetSize());
        int version = in.u8();
        String declared = in.string();
        String augmentation = declared.equals(ARM_COMPILER) ? "" : declared;
        boolean augmented = augmentation.startsWith("z");
        if (!augmented && !augmentation.isEmpty()) {
            throw new DamagedException("augmentation " + augmentation);
        }
        in.take(version >= 4 ? 2 : 0); // address_size, segment_selector_size
        long codeFactor = in.uleb();
        long dataFactor = in.sleb();
        int returnColumn = version == 1 ? in.u8() : (int) in.uleb();
        Cursor data = in.take(augmented ? in.uleb() : 0);
        int encoding = 0;
        for (int i = 1; i < augmentation.length(); i++) {
            switch (augmentation.charAt(i)) {
                case 'R' -> encoding = data.u8();
                case 'L' -> data.u8();
                case 'P' -> pointer(data, data.u8());
                default -> {}
            }
        }
        return new Common(codeFactor, dataFactor, returnColumn, encoding, augmented, in);
    }

    private static long pointer(Cursor in, int encoding) throws DamagedException {
        int format = encoding & PE_FORMAT;
        return switch (format) {
            case 0 -> in.unsigned(4);
            case 1 -> in.uleb();
            case 2, 3, 4 -> in.unsigned(1 << (format - 1));
            case 9 -> in.sleb();
            case 10, 11, 12 -> in.signed(1 << (format - 9));
            default -> throw new DamagedException("pointer encoding " + encoding);
        };
    }
}
