package hirtos.emu.console.expression;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The names that begin with {@code $}, given here without it. */
public interface Dollars {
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
                values.put(name, value);
            }
        };
    }
}
