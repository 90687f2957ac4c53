package hirtos.emu.console.load;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.kernel.port.boot.Hirtos;
import hirtos.emu.samples.Sample;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;

/** Finds an image, chooses its board and core count, and boots it. */
public final class Loader {
    private final Boards boards;
    private final Logger log;

    public Loader(Boards boards, Logger log) {
        this.boards = boards;
        this.log = log;
    }

    /** A machine that is about to run its first instruction. A choice between boards is told to {@code host}. */
    public Machine load(LoadRequest request, Host host) {
        Optional<Board> asked = request.board().map(boards::named);
        Path files = request.files().orElse(null);
        if (files != null && !Files.isDirectory(files)) {
            throw new BadInputException("--files: " + files + " is not a folder");
        }
        if (ManifestLoader.isManifest(request.image())) {
            return ManifestLoader.load(request, boards, host);
        }
        Optional<Sample> system = sampleOf(request).filter(Sample::isSystem);
        if (system.isPresent()) {
            return ManifestLoader.load(system.get(), boardOf(system.get(), request), request, boards, host);
        }
        Image read = find(request).reportingDamageTo(host::warn);
        Image image = request.loadAddress().map(read::at).orElse(read);
        if (image.entry().isEmpty() && !image.name().toLowerCase(Locale.ROOT).endsWith(".bin")) {
            host.warn(image.name() + " is neither ELF nor Intel HEX, so it is run as a raw image");
        }
        Optional<Hirtos.Description> recorded = Hirtos.describe(image);
        int cores = request.cores().orElse(recorded.isPresent() ? recorded.get().cores() : 1);
        Board board = asked.or(() -> recorded.map(description -> boards.named(description.board())))
                .orElseGet(() -> boards.fitting(image, cores, host::warn));
        log.debug("Loading {} on {} with {} core(s)", image.name(), board.name(), cores);
        Machine machine = board.boot(image, new Options(cores, request.engine(), files, request.speeds()), host);
        Hirtos.install(machine, image, request.check());
        return machine;
    }

    /** A file comes before a sample of the same name. */
    private static Optional<Sample> sampleOf(LoadRequest request) {
        return Files.isRegularFile(Path.of(request.image())) ? Optional.empty() : Sample.named(request.image());
    }

    private static Image find(LoadRequest request) {
        String name = request.image();
        Path file = Path.of(name);
        Optional<Sample> sample = sampleOf(request);
        if (sample.isPresent()) {
            return Image.parse(name, sample.get().image(boardOf(sample.get(), request)));
        }
        if (name.isEmpty()) {
            throw new BadInputException("the image's name is empty; name a file or a sample");
        }
        if (!name.contains("/") && !name.contains(".") && Files.notExists(file)) {
            throw new BadInputException(name + ": no such file or sample; 'hirtos-emu samples' lists the samples");
        }
        return Image.read(file);
    }

    private static String boardOf(Sample sample, LoadRequest request) {
        String board = request.board().orElse(sample.defaultBoard());
        if (!sample.boards().contains(board)) {
            throw new BadInputException("the sample " + sample.name() + " is not built for " + board + "; choose from "
                    + String.join(", ", sample.boards()));
        }
        return board;
    }
}
