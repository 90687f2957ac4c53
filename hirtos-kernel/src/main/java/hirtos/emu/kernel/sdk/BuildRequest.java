package hirtos.emu.kernel.sdk;

import hirtos.emu.core.memory.Range;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What to build.
 *
 * @param cores the core count that the image records as its default
 * @param sources C, C++ and assembly files, objects and archives
 * @param options whole compiler options such as {@code -DNAME=1}, {@code -Idir} and {@code -Os}; they override the
 *     default {@code -O2 -g}
 * @param extraArguments passed to the compiler as they are, after the sources, so that libraries link
 * @param memory the addresses to link for, in place of the board's usual ones
 */
public record BuildRequest(
        String board,
        int cores,
        Path output,
        List<Path> sources,
        List<String> options,
        List<String> extraArguments,
        Optional<Range> memory) {
    public BuildRequest {
        sources = List.copyOf(sources);
        options = List.copyOf(options);
        extraArguments = List.copyOf(extraArguments);
    }
}
