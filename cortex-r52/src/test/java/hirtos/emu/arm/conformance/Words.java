package hirtos.emu.arm.conformance;

import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A value for each {@link Field}: the start of a case, or its result. */
final class Words {
    private final Map<Field, Integer> values = new EnumMap<>(Field.class);

    static Words read(ByteBuffer result) {
        Words words = new Words();
        Field.RECORDED.forEach(field -> words.set(field, result.getInt()));
        return words;
    }

    int get(Field field) {
        return values.getOrDefault(field, 0);
    }

    boolean has(Field field, int anyOf) {
        return (get(field) & anyOf) != 0;
    }

    void set(Field field, int value) {
        values.put(field, value);
    }

    void add(Field field, int bits) {
        set(field, get(field) | bits);
    }

    void clear(Field field, int bits) {
        set(field, get(field) & ~bits);
    }

    /** Of a result: the class in the HSR. */
    int exceptionClass() {
        return get(Field.HSR) >>> 26;
    }

    String show(List<Field> fields) {
        return fields.stream()
                .filter(field -> get(field) != 0)
                .map(field -> String.format("%s=%x", field, get(field)))
                .collect(Collectors.joining(" "));
    }
}
