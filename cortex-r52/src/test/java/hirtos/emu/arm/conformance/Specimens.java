package hirtos.emu.arm.conformance;

import hirtos.emu.arm.decode.ArmDecoder;
import hirtos.emu.arm.decode.InstructionSet;
import hirtos.emu.arm.isa.Conditions;
import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Row;
import hirtos.emu.arm.isa.WaitStates;
import hirtos.emu.core.decode.Encoding;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.memory.Bus;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Draws instructions from the decode tables and from around them. None is UNPREDICTABLE. */
final class Specimens {
    private final RandomGenerator random;
    private final ArmDecoder decoder;
    private final List<Row> rows;
    private final int strayPercent;
    private final Map<Row, int[]> fields = new IdentityHashMap<>();

    /** {@code wanted} is searched for in each row's {@linkplain Specimen#nameOf name}. */
    Specimens(RandomGenerator random, String wanted, int strayPercent) {
        this.strayPercent = strayPercent;
        InstructionSet set = new InstructionSet(new WaitStates(List.of(), Speeds.STANDARD, (address, access) -> true));
        Pattern pattern = Pattern.compile(wanted);
        this.random = random;
        this.decoder = set.decoder(new Conditions(false, false, Conditions.Cached.ALL, Conditions.Cached.ALL));
        this.rows = set.rows().stream()
                .filter(row -> pattern.matcher(Specimen.nameOf(row)).find())
                .toList();
        if (rows.isEmpty()) {
            throw new IllegalArgumentException("no row matches " + wanted);
        }
    }

    List<Row> rows() {
        return rows;
    }

    Specimen next(int address) {
        return random.nextInt(100) < strayPercent ? stray(address) : fromRow(address);
    }

    /** An instance of a row. Where most of a row's words are UNDEFINED, the others are favoured. */
    private Specimen fromRow(int address) {
        while (true) {
            Row row = rows.get(random.nextInt(rows.size()));
            for (int tries = 0; tries < 30; tries++) {
                Specimen specimen = near(row, 0, address);
                if (specimen != null
                        && specimen.insn().row().equals(row)
                        && (!specimen.isUndefined() || random.nextInt(30) == 0)) {
                    return specimen;
                }
            }
        }
    }

    /** A wholly random word, or one that misses a row by a bit. */
    private Specimen stray(int address) {
        while (true) {
            Specimen specimen;
            if (random.nextBoolean()) {
                specimen = near(rows.get(random.nextInt(rows.size())), 1 << random.nextInt(32), address);
            } else {
                int word = random.nextInt();
                boolean thumb = random.nextBoolean();
                specimen = place(thumb && word >>> 16 < 0xE800 ? word >>> 16 : word, thumb, address);
            }
            if (specimen != null) {
                return specimen;
            }
        }
    }

    /** A word with the row's fixed bits. Its fields are often all zeros or all ones. */
    int wordOf(Row row) {
        Encoding encoding = row.encoding();
        int word = random.nextInt();
        for (int field : fields.computeIfAbsent(row, Specimens::fieldsOf)) {
            int choice = random.nextInt(16);
            word = choice == 0 ? word & ~field : choice == 1 ? word | field : word;
        }
        if (row.set() == Row.Set.A32 && random.nextBoolean()) {
            word = (word & 0x0FFF_FFFF) | 0xE000_0000;
        }
        return shouldBe(encoding, (word & ~encoding.mask()) | encoding.value()) & Bus.lowBytes(encoding.length());
    }

    private @Nullable Specimen near(Row row, int flipped, int address) {
        Encoding encoding = row.encoding();
        int word = (wordOf(row) ^ flipped) & Bus.lowBytes(encoding.length());
        if (row.set() != Row.Set.A32) {
            boolean whole = encoding.length() == 2 ? word < 0xE800 : word >>> 16 >= 0xE800;
            return whole ? place(word, true, address) : null;
        }
        OptionalInt thumb = asThumb(word);
        return thumb.isPresent() && random.nextBoolean()
                ? place(thumb.getAsInt(), true, address)
                : place(word, false, address);
    }

    private static int[] fieldsOf(Row row) {
        return row.encoding()
                .toString()
                .chars()
                .filter(Character::isLetter)
                .distinct()
                .map(letter -> row.encoding().maskOf((char) letter))
                .toArray();
    }

    /** The T32 form of a coprocessor, floating-point or SIMD word. */
    static OptionalInt asThumb(int word) {
        if (word >>> 25 == 0x79) {
            return OptionalInt.of(0xEF00_0000 | (word << 4 & 0x1000_0000) | (word & 0x00FF_FFFF));
        } else if ((word & 0xFF10_0000) == 0xF400_0000) {
            return OptionalInt.of(0xF900_0000 | (word & 0x00FF_FFFF));
        }
        boolean same = (word & 0xEC00_0000) == 0xEC00_0000 && (word >>> 24 & 15) != 15;
        return same ? OptionalInt.of(word) : OptionalInt.empty();
    }

    private static int shouldBe(Encoding encoding, int word) {
        return (word | encoding.maskOf('o')) & ~encoding.maskOf('z');
    }

    private @Nullable Specimen place(int word, boolean thumb, int address) {
        int pc = thumb ? address | 1 : address & ~3;
        int it = thumb && random.nextInt(3) == 0 ? itState() : 0;
        Insn insn = decode(word, pc, it);
        boolean predictable = insn.standing() == Insn.Standing.DEFINED || insn.standing() == Insn.Standing.UNDEFINED;
        return predictable && shouldBe(insn.row().encoding(), word) == word
                ? new Specimen(
                        word, insn.usage().length, pc, it, insn, insn.text().orElse("undefined"))
                : null;
    }

    /** Half are the last of their block. A block on "always" has no "else". */
    private int itState() {
        int condition = random.nextInt(15);
        int mask = random.nextBoolean() ? 8 : 1 + random.nextInt(15);
        return condition << 4 | (condition == Flags.ALWAYS ? Integer.lowestOneBit(mask) : mask);
    }

    Insn decode(int word, int pc, int it) {
        int stored = (pc & 1) != 0 && word >>> 16 != 0 ? Integer.rotateLeft(word, 16) : word;
        return decoder.examine(at -> stored >>> 8 * (at - (pc & ~1)) & 0xFFFF, pc, it);
    }
}
