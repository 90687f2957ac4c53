package hirtos.emu.separation.manifest;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Time;
import hirtos.emu.separation.Grant;
import hirtos.emu.separation.PartitionSpec;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Turns a manifest's tables into partitions. Images are read last, so that a slip in the text is reported first. */
final class ManifestReader {
    private static final long DEFAULT_TICK = 10 * Time.MILLISECOND;
    private static final long SHORTEST_TICK = 10 * Time.MICROSECOND;
    private static final long LONGEST_TICK = 10 * Time.SECOND;
    private static final int LONGEST_SLICE = 10_000;
    private static final int MOST_PARTITIONS = 64;

    /** Between the software interrupts and the shared ones lie those of the core's own timers and devices. */
    private static final Range PRIVATE_INTERRUPTS = new Range(16, 32);

    private final Section top;
    private final Manifest.Context context;
    private final Platform platform;
    private final Allocator allocator;
    private final Map<String, Draft> drafts = new LinkedHashMap<>();

    ManifestReader(Section top, Manifest.Context context) {
        top.allow("board", "tick", "slice", "partition", "window", "doorbell", "shared_device");
        this.top = top;
        this.context = context;
        String board = context.chosenBoard().orElseGet(() -> top.text("board"));
        this.platform = top.at("board", () -> context.platform(board));
        this.allocator = new Allocator(platform);
    }

    Manifest read(String name) {
        long slice = (tick() / Time.NANOSECOND) * top.number("slice", 1, LONGEST_SLICE, 1);
        tables("partition").forEach(this::partition);
        if (drafts.isEmpty()) {
            throw top.error("partition", "the manifest has no [[partition]]");
        }
        tables("window").forEach(this::window);
        tables("shared_device").forEach(this::sharedDevice);
        tables("doorbell").forEach(this::doorbell);
        List<PartitionSpec> specs = drafts.values().stream().map(this::spec).toList();
        drafts.values().forEach(this::requireSuspendedBackup);
        if (specs.stream().allMatch(PartitionSpec::suspended)) {
            throw top.error("partition", "every partition is suspended, so nothing would run");
        }
        int cores = 1 + specs.stream().mapToInt(PartitionSpec::core).max().orElseThrow();
        return new Manifest(
                name,
                platform.name(),
                cores,
                slice,
                specs,
                specs.stream().map(this::image).toList());
    }

    private List<Section> tables(String key) {
        return top.sections(key, "tables that each start with [[" + key + "]]");
    }

    private long tick() {
        if (!top.has("tick")) {
            return DEFAULT_TICK;
        }
        String text = top.text("tick");
        long tick = top.at("tick", () -> Time.parse(text));
        if (tick < SHORTEST_TICK || tick > LONGEST_TICK) {
            throw top.error(
                    "tick", "'tick' must be from " + Time.format(SHORTEST_TICK) + " to " + Time.format(LONGEST_TICK));
        }
        return tick;
    }

    private void partition(Section section) {
        section.allow(
                "name",
                "core",
                "appears_as_core",
                "image",
                "memory",
                "devices",
                "failover",
                "suspended",
                "input",
                "files");
        String name = section.text("name");
        if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
            throw section.error("name", "a partition's name must be printable text on one line");
        }
        if (name.indexOf('\uFFFD') >= 0) {
            throw section.error("name", "this name has a byte that is not UTF-8; save the manifest as UTF-8");
        }
        Draft draft = new Draft(section, name, section.number("core", 0, platform.cores() - 1, 0));
        Draft earlier = drafts.put(name, draft);
        if (earlier != null) {
            throw section.error(
                    "name", "there is already a " + draft + " (line " + earlier.section.lineOf("name") + ")");
        } else if (drafts.size() > MOST_PARTITIONS) {
            throw section.error("name", "too many partitions: the limit is " + MOST_PARTITIONS);
        }
        for (Section range :
                section.sections("memory", "a list of ranges, as in [{ base = 0x4000_0000, size = 0x10_0000 }]")) {
            range.allow("base", "size");
            allocator.grant(
                    draft,
                    new Grant(Grant.Kind.MEMORY, name, allocator.memory(range, draft.toString())),
                    range,
                    "base");
        }
        if (draft.grants.isEmpty()) {
            throw section.error("memory", draft + " needs at least one range of 'memory'");
        }
        for (String deviceName : section.texts("devices")) {
            Section place = section.atElement("devices", deviceName);
            Platform.Device device = allocator.device(place, "devices", deviceName, draft.toString());
            allocator.grant(draft, device, Grant.Kind.DEVICE, place, "devices");
            draft.heard.add(device);
        }
    }

    private void window(Section section) {
        section.allow("name", "base", "size", "access");
        String name = section.text("name");
        Range range = allocator.memory(section, "window \"" + name + "\"");
        Section access = section.section("access", "a table, as in { writer = \"rw\", reader = \"r\" }");
        for (String user : access.keys()) {
            Grant.Kind kind = switch (access.text(user)) {
                case "rw" -> Grant.Kind.WINDOW;
                case "r" -> Grant.Kind.READ_ONLY_WINDOW;
                default -> throw access.error(user, "the access of '" + user + "' must be \"r\" or \"rw\"");
            };
            allocator.grant(find(access, user, user), new Grant(kind, name, range), access, user);
        }
    }

    private void sharedDevice(Section section) {
        section.allow("name", "partitions", "interrupts_to");
        Platform.Device device = allocator.device(section, "name", section.text("name"), "a [[shared_device]]");
        List<Draft> users = findAll(section, "partitions");
        users.forEach(user -> allocator.grant(user, device, Grant.Kind.SHARED_DEVICE, section, "partitions"));
        if (section.has("interrupts_to")) {
            Draft owner = find(section, "interrupts_to", section.text("interrupts_to"));
            if (!users.contains(owner)) {
                throw section.error("interrupts_to", owner + " is not among this device's 'partitions'");
            }
            owner.heard.add(device);
        }
    }

    private void doorbell(Section section) {
        section.allow("from", "to", "interrupt");
        Draft sender = find(section, "from", section.text("from"));
        Draft receiver = find(section, "to", section.text("to"));
        int interrupt = (int) section.number("interrupt", 0, platform.interrupts() - 1);
        if (PRIVATE_INTERRUPTS.contains(interrupt)
                || allocator.interruptsOf(receiver).contains(interrupt)) {
            throw section.error(
                    "interrupt",
                    "interrupt " + interrupt + " is kept for a timer or a device of " + receiver
                            + "; choose 0 to 15, or a free one from 32");
        }
        sender.doorbells.add(new PartitionSpec.Doorbell(interrupt, receiver.name));
    }

    private PartitionSpec spec(Draft draft) {
        List<String> chain = new ArrayList<>(List.of(draft.name));
        for (Optional<Draft> next = backupOf(draft); next.isPresent(); next = backupOf(next.get())) {
            boolean circular = chain.contains(next.get().name);
            chain.add(next.get().name);
            if (circular) {
                throw draft.section.error(
                        "failover",
                        "circular failover, in which a partition is its own backup: " + String.join(" -> ", chain));
            }
        }
        return new PartitionSpec(
                draft.name,
                draft.core,
                draft.section.number("appears_as_core", 0, platform.cores() - 1, draft.core),
                List.copyOf(draft.grants),
                allocator.interruptsOf(draft),
                List.copyOf(draft.doorbells),
                draft.section.flag("suspended"),
                backupOf(draft).map(backup -> backup.name),
                readsInput(draft),
                folderOf(draft));
    }

    /** Input that the manifest gives to nobody goes to the first partition that runs and does not refuse it. */
    private boolean readsInput(Draft draft) {
        if (drafts.values().stream().anyMatch(Draft::isGivenInput)) {
            return draft.isGivenInput();
        }
        return drafts.values().stream()
                .filter(other -> !other.section.has("input") && !other.section.flag("suspended"))
                .limit(1)
                .anyMatch(draft::equals);
    }

    private String folderOf(Draft draft) {
        if (!draft.section.has("files")) {
            // Encoded, so that whatever the name holds, it is one folder and nobody else's.
            return drafts.size() == 1
                    ? ""
                    : URLEncoder.encode(draft.name, StandardCharsets.UTF_8)
                            .replace(".", "%2E")
                            .replace("*", "%2A");
        }
        String folder = draft.section.text("files");
        return draft.section.at("files", () -> relative(folder));
    }

    private static String relative(String folder) {
        String cause = "'files' must be a folder inside that of --files, as in \"logs\", or \".\" for all of it";
        try {
            Path path = Path.of(folder).normalize();
            if (path.getRoot() != null || path.startsWith("..")) {
                throw new BadInputException(cause);
            }
            return path.toString();
        } catch (InvalidPathException e) {
            throw new BadInputException(cause, e);
        }
    }

    private void requireSuspendedBackup(Draft draft) {
        Optional<Draft> backup = backupOf(draft);
        if (backup.isPresent() && !backup.get().section.flag("suspended")) {
            throw draft.section.error("failover", backup.get() + " is a backup, so it needs suspended = true");
        }
    }

    private Optional<Draft> backupOf(Draft draft) {
        Section section = draft.section;
        return section.has("failover")
                ? Optional.of(find(section, "failover", section.text("failover")))
                : Optional.empty();
    }

    private Image image(PartitionSpec spec) {
        Draft draft = Objects.requireNonNull(drafts.get(spec.name()));
        String path = draft.section.text("image");
        List<Range> memory = spec.ranges(Grant.Kind.MEMORY);
        return draft.section.at("image", () -> {
            Image read = context.image(path);
            Image image = read.entry().isPresent()
                    ? read
                    : read.at((int) draft.grants.get(0).range().start());
            Processor builtFor = image.processor().orElse(platform.processor());
            if (builtFor != platform.processor()) {
                throw new BadInputException(path + " is built for " + builtFor + ", not for " + platform.name());
            }
            Range entry = Range.of(image.entry().orElseThrow() & ~1, 2);
            Optional<Range> outside =
                    image.outside(memory).or(() -> Optional.of(entry).filter(at -> !at.isCoveredBy(memory)));
            if (outside.isPresent()) {
                throw new BadInputException(path + " is linked at " + outside.get() + ", outside the memory of " + draft
                        + " " + memory + "; relink it or move the memory");
            }
            context.requireFit(image, platform.name(), memory);
            return image;
        });
    }

    private List<Draft> findAll(Section section, String key) {
        List<Draft> found = section.texts(key).stream()
                .distinct()
                .map(name -> find(section.atElement(key, name), key, name))
                .toList();
        if (found.isEmpty()) {
            throw section.error(key, "'" + key + "' must name at least one partition");
        }
        return found;
    }

    private Draft find(Section section, String key, String name) {
        Draft draft = drafts.get(name);
        if (draft == null) {
            String role = key.equals("failover") ? " to be the backup" : "";
            throw section.error(
                    key,
                    "there is no partition named '" + name + "'" + role + "; " + Names.suggest(name, drafts.keySet()));
        }
        return draft;
    }
}
