package hirtos.emu.core.debuginfo;

import java.util.ArrayDeque;
import java.util.Deque;

/** Paths as compilers record them. They come from another machine, so the host's rules do not apply. */
final class SourcePaths {
    private SourcePaths() {}

    /** {@code path} as seen from {@code folder}, without the steps that lead nowhere. */
    static String join(String folder, String path) {
        boolean absolute = path.startsWith("/") || path.startsWith(":", 1);
        String whole = (absolute || folder.isEmpty() ? path : folder + "/" + path).replace('\\', '/');
        Deque<String> steps = new ArrayDeque<>();
        for (String step : whole.split("/", -1)) {
            if (step.equals("..") && !steps.isEmpty() && !steps.getLast().equals("..")) {
                steps.removeLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return (whole.startsWith("/") ? "/" : "") + String.join("/", steps);
    }

    /** Whether a user who typed {@code wanted} could mean {@code path}. */
    static boolean matches(String path, String wanted) {
        String end = join("", wanted);
        return path.equals(end) || path.endsWith("/" + end);
    }
}
