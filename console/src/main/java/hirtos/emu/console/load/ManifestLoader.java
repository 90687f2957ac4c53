package hirtos.emu.console.load;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.samples.Sample;
import hirtos.emu.separation.manifest.Manifest;
import hirtos.emu.separation.port.SeparationKernel;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;

/** Boots the separation kernel from a partition manifest. */
final class ManifestLoader {
    private static final int MOST_BYTES = 256 << 10;

    private ManifestLoader() {}

    static boolean isManifest(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".toml");
    }

    static Machine load(LoadRequest request, Boards boards, Host host) {
        Path file = Path.of(request.image());
        byte[] text = Image.bytesOf(file, MOST_BYTES + 1);
        if (text.length > MOST_BYTES) {
            throw new BadInputException(file + ": too large for a manifest; the limit is 256 KiB");
        }
        return boot(text, path -> Image.read(beside(file, path)).reportingDamageTo(host::warn), request, boards, host);
    }

    static Machine load(Sample sample, String board, LoadRequest request, Boards boards, Host host) {
        return boot(
                sample.file(board, sample.name() + ".toml"),
                path -> Image.parse(path, sample.file(board, path)),
                request,
                boards,
                host);
    }

    private static Machine boot(
            byte[] text, Function<String, Image> images, LoadRequest request, Boards boards, Host host) {
        if (request.loadAddress().isPresent()) {
            throw new BadInputException(
                    request.image() + ": holds its own addresses; --load-address is only for raw images");
        }
        Manifest manifest = SeparationKernel.read(
                request.image(), text, new SeparationKernel.Sources(boards::named, request.board(), images));
        Options options = new Options(
                request.cores().orElse(manifest.cores()),
                request.engine(),
                request.files().orElse(null),
                request.speeds());
        return SeparationKernel.boot(manifest, boards.named(manifest.board()), options, host, request.check());
    }

    private static Path beside(Path manifest, String path) {
        try {
            return manifest.resolveSibling(path);
        } catch (InvalidPathException e) {
            throw new BadInputException("the image's name is not a path: " + e.getReason(), e);
        }
    }
}
