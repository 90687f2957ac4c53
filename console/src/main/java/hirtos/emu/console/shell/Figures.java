package hirtos.emu.console.shell;

import hirtos.emu.console.expression.Dollars;
import hirtos.emu.console.expression.Value;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** The {@code $} names that measure the loaded machine, in front of the user's own variables. */
final class Figures implements Dollars {
    /** Finds the commands and names that need a run to have been measured from its start. */
    static final Pattern MEASURED = Pattern.compile("(?i)\\btim(ing|eline)\\b|\\$(worst_|mean_|count_|interrupts_off)");

    private static final List<String> NAMES = List.of("exit", "nanos", "leds", "pins");

    private final Session session;
    private final Dollars own = Dollars.variables();

    Figures(Session session) {
        this.session = session;
    }

    @Override
    public Optional<Value> get(String name) {
        return own.get(name).or(() -> figure(name).stream().mapToObj(Value::of).findFirst());
    }

    private OptionalLong figure(String name) {
        return switch (name) {
            case "exit" ->
                OptionalLong.of(session.target()
                        .verdict()
                        .orElseThrow(() -> new Failure("$exit has no value: the guest has not ended"))
                        .status());
            case "nanos" -> OptionalLong.of(session.machine().now() / Time.NANOSECOND);
            case "leds" -> OptionalLong.of(BoardVerbs.leds(session.machine()).lit());
            case "pins" -> OptionalLong.of(BoardVerbs.pins(session.machine()).levels());
            default ->
                MEASURED.matcher("$" + name).lookingAt()
                        ? session.target().traces().value(name)
                        : OptionalLong.empty();
        };
    }

    @Override
    public void set(String name, Value value) {
        if (NAMES.contains(name)) {
            throw new BadInputException("$" + name + " can only be read");
        }
        own.set(name, value);
    }
}
