package hirtos.emu.separation.manifest;

import hirtos.emu.core.image.Image;
import hirtos.emu.core.memory.Range;
import hirtos.emu.separation.PartitionSpec;
import java.util.List;
import java.util.Optional;

/**
 * A system of partitions that has passed every check.
 *
 * @param images one for each partition, placed in its memory
 */
public record Manifest(
        String name, String board, int cores, long sliceNanos, List<PartitionSpec> partitions, List<Image> images) {
    /** What a manifest is read against. Each method throws {@link BadInputException}, and the reader adds the line. */
    public interface Context {
        /** The board that the user chose in place of the manifest's, if any. */
        Optional<String> chosenBoard();

        Platform platform(String board);

        /** {@code path} is as the manifest gives it. */
        Image image(String path);

        /** Any further demand on an image that is to run in this memory. */
        void requireFit(Image image, String board, List<Range> memory);
    }

    /** Throws {@link BadInputException}, with the file, the line and the cause, for the first fault that it finds. */
    public static Manifest parse(String name, byte[] bytes, Context context) {
        return new ManifestReader(Section.parse(name, bytes), context).read(name);
    }
}
