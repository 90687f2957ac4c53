package hirtos.emu.console.regression;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/** Results in JUnit XML as Jenkins's {@code junit-10.xsd} defines it, where each case has its own output. */
public final class JunitXml {
    private JunitXml() {}

    /** {@code unrun} are the scripts that an interruption left out, which must not pass for a smaller suite. */
    public static String of(List<Result> results, List<Path> unrun) {
        String totals = String.format(
                Locale.ROOT,
                "name=\"hirtos-emu\" tests=\"%d\" failures=\"%d\" errors=\"%d\" time=\"%s\"",
                results.size() + unrun.size(),
                Result.count(results, Result.Kind.FAIL),
                Result.count(results, Result.Kind.ERROR),
                seconds(results.stream().mapToLong(Result::wallNanos).sum()));
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites " + totals + ">\n  <testsuite " + totals
                + " skipped=\"" + unrun.size() + "\">\n"
                + results.stream().map(JunitXml::testCase).collect(Collectors.joining())
                + unrun.stream()
                        .map(script -> opening(script, 0) + "      <skipped/>\n    </testcase>\n")
                        .collect(Collectors.joining())
                + "  </testsuite>\n</testsuites>\n";
    }

    private static String opening(Path file, long nanos) {
        Path script = file.normalize();
        return String.format(
                Locale.ROOT,
                "    <testcase classname=\"%s\" name=\"%s\" time=\"%s\">\n",
                escape(Objects.toString(script.getParent(), "hirtos-emu")),
                escape(String.valueOf(script.getFileName())),
                seconds(nanos));
    }

    private static String testCase(Result result) {
        StringBuilder xml = new StringBuilder(opening(result.script(), result.wallNanos()));
        if (result.kind() != Result.Kind.PASS) {
            xml.append(String.format(
                    Locale.ROOT,
                    "      <%1$s type=\"%1$s\" message=\"%2$s\">%3$s</%1$s>\n",
                    result.kind() == Result.Kind.FAIL ? "failure" : "error",
                    escape(result.message().lines().findFirst().orElse("")),
                    escape(result.message() + "\n" + result.details())));
        }
        return xml + "      <system-out>" + escape(result.output()) + "</system-out>\n    </testcase>\n";
    }

    private static String seconds(long nanos) {
        return String.format(Locale.ROOT, "%.3f", nanos / 1e9);
    }

    private static String escape(String text) {
        return Result.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
