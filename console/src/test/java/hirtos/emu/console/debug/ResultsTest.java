package hirtos.emu.console.debug;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.debuginfo.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the AAPCS calls a homogeneous aggregate. */
class ResultsTest {
    private static final Type INT = new Type.Scalar("int", 4, Type.Encoding.SIGNED);
    private static final Type FLOAT = new Type.Scalar("float", 4, Type.Encoding.FLOAT);
    private static final Type DOUBLE = new Type.Scalar("double", 8, Type.Encoding.FLOAT);

    private static Type struct(int size, Type... members) {
        return new Type.Composite(
                "struct",
                "s",
                size,
                () -> Stream.of(members)
                        .map(type -> new Type.Member("m", type, 0, 0))
                        .toList());
    }

    @Test
    void floatsOfOneSizeAreCountedThroughArraysAndStructures() {
        assertThat(Results.floatsIn(DOUBLE)).isEqualTo(1);
        assertThat(Results.floatsIn(struct(12, FLOAT, struct(0), struct(8, new Type.Array(FLOAT, 2)))))
                .isEqualTo(3);
    }

    @Test
    void anyOtherMemberSpoilsThem() {
        assertThat(Results.floatsIn(struct(8, FLOAT, INT))).isZero();
        assertThat(Results.floatsIn(struct(16, FLOAT, DOUBLE))).isZero();
    }

    @Test
    void aDamagedStructureThatHoldsItselfManyTimesIsGivenUpAtOnce() {
        List<Type.Member> members = new ArrayList<>();
        Type looped = new Type.Composite("struct", "s", 16, () -> members);
        members.addAll(Collections.nCopies(8, new Type.Member("m", looped, 0, 0)));

        assertThat(Results.floatsIn(looped)).isZero();
    }
}
