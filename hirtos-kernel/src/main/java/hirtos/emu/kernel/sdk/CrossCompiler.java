package hirtos.emu.kernel.sdk;

import hirtos.emu.core.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An installed cross GCC that has picolibc. */
final class CrossCompiler {
    static final String PICOLIBC_SPECS = "picolibc.specs";

    private static final String PROGRAM_SUFFIX = File.separatorChar == '\\' ? ".exe" : "";

    private final Path program;

    private CrossCompiler(Path program) {
        this.program = program;
    }

    /** Looks in the folders of {@code searchPath}, which has the form of the PATH variable. */
    static CrossCompiler find(Sdk.Target target, String searchPath) throws IOException {
        String problem = "no cross compiler for " + target.board() + " is on the PATH (looked for "
                + String.join(", ", target.compilers()) + ")";
        for (Path program : installed(target.compilers(), searchPath)) {
            CrossCompiler compiler = new CrossCompiler(program);
            if (compiler.hasPicolibc()) {
                return compiler;
            }
            problem = program + " has no picolibc";
        }
        throw new BadInputException(
                problem + "; on Debian or Ubuntu: apt install " + String.join(" ", target.packages()));
    }

    /** Runs the compiler in a folder, passes on all that it prints, and returns whether it succeeded. */
    boolean run(Path folder, List<String> arguments, OutputStream diagnostics) throws IOException {
        List<String> command = new ArrayList<>(arguments);
        command.add(0, program.toString());
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        process.getOutputStream().close();
        try (InputStream output = process.getInputStream()) {
            output.transferTo(diagnostics);
            diagnostics.flush();
            return process.waitFor() == 0;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while " + program + " ran");
        } finally {
            process.destroy();
        }
    }

    /** GCC answers with a file's full path if it has the file, and otherwise with just the name. */
    private boolean hasPicolibc() throws IOException {
        ByteArrayOutputStream answer = new ByteArrayOutputStream();
        return run(Path.of("."), List.of("-print-file-name=" + PICOLIBC_SPECS), answer)
                && !answer.toString(Charset.defaultCharset()).strip().equals(PICOLIBC_SPECS);
    }

    private static List<Path> installed(List<String> names, String searchPath) {
        List<Path> programs = new ArrayList<>();
        for (String name : names) {
            for (String folder : searchPath.split(File.pathSeparator, -1)) {
                // On Windows, an entry may be in quotes.
                Path program =
                        Path.of(folder.replace("\"", ""), name + PROGRAM_SUFFIX).toAbsolutePath();
                if (Files.isRegularFile(program) && Files.isExecutable(program)) {
                    programs.add(program);
                }
            }
        }
        return programs;
    }
}
