package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The names that begin with {@code $}, given here without it. */
public interface Dollars {
    /** Each may hold 64 KiB, and all must fit a small heap. */
    int MOST_VARIABLES = 1000;

    Optional<Value> get(String name);

    /** {@code value} is a copy, of the type that the name already has if it is a register. */
    void set(String name, Value value);

    /** Whether the name keeps its type when it is assigned to. */
    default boolean isRegister(String name) {
        return false;
    }

    /** The user's own variables, which assignment creates. */
    static Dollars variables() {
        Map<String, Value> values = new HashMap<>();
        return new Dollars() {
            @Override
            public Optional<Value> get(String name) {
                return Optional.ofNullable(values.get(name));
            }

            @Override
            public void set(String name, Value value) {
                if (values.size() == MOST_VARIABLES && !values.containsKey(name)) {
                    throw new BadInputException("too many variables of your own; the limit is " + MOST_VARIABLES);
                }
                values.put(name, value);
            }
        };
    }
}
