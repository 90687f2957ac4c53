package hirtos.emu.arm.conformance;

import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Row;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.Usage;
import hirtos.emu.core.decode.Encoding;
import hirtos.emu.core.ir.Stmt;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;

/** Instructions from the tables that leave a {@link RandomProgram}'s control flow and reserved registers alone. */
final class Fillers {
    private record Filler(int word, Insn insn) {}

    private static final int FREE = 0x107F;
    private static final int POINTERS = 1 << RandomProgram.POINTER | 1 << RandomProgram.WILD_POINTER;
    private static final Pattern ARITHMETIC =
            Pattern.compile("(ad[dc]|s[ub][bc]|rs[bc]|cm[pn]|tst|and|eor|mov|lsl|rrx|mul)\\{|\\{shift");

    private static final Pattern TRANSFER = Pattern.compile("(v|\\{f})?(ld|st)");

    private final RandomGenerator random;
    private final Emitter code;
    private final Specimens specimens;
    private final List<Row> arithmetic;
    private final List<Row> transfers;
    private final List<Row> integer;
    private final List<Row> vector;

    Fillers(RandomGenerator random, Emitter code) {
        this.random = random;
        this.code = code;
        this.specimens = new Specimens(random, "", 0);
        this.arithmetic = rows(row -> ARITHMETIC.matcher(row.syntax()).lookingAt());
        this.transfers = rows(row -> row.cost() == Cost.LOAD || row.cost() == Cost.STORE);
        this.integer = rows(row -> !row.syntax().startsWith("v"));
        this.vector = rows(row -> row.syntax().startsWith("v"));
    }

    private List<Row> rows(Predicate<Row> wanted) {
        return specimens.rows().stream()
                .filter(row -> row.cost() != Cost.SYSTEM && row.cost() != Cost.FLUSH && wanted.test(row))
                .toList();
    }

    void one() {
        Filler filler = draw(0);
        if (isIndexed(filler.insn)) {
            code.immediate(Emitter.Alu.AND, filler.insn.field('m'), RandomProgram.HASH, 0x1C);
        }
        code.put(filler.word);
    }

    /** An IT block, or as many A32 instructions. */
    void conditional() {
        int it = random.nextInt(14) << 4 | random.nextInt(1, 16);
        if (code.isThumb()) {
            code.put(0xBF00 | it);
        }
        for (; it != 0; it = Insn.advance(it)) {
            int word = draw(it).word();
            (code.isThumb() || word >>> 28 == 15 ? code : code.when(it >> 4)).put(word);
        }
    }

    private Filler draw(int it) {
        List<Row> rows = switch (random.nextInt(10)) {
            case 0, 1 -> transfers;
            case 2 -> integer;
            case 3 -> vector;
            default -> arithmetic;
        };
        while (true) {
            Row row = rows.get(random.nextInt(rows.size()));
            int word = narrowed(row, specimens.wordOf(row));
            OptionalInt form = (row.set() == Row.Set.A32) != code.isThumb()
                    ? OptionalInt.of(word)
                    : code.isThumb() ? Specimens.asThumb(word) : OptionalInt.empty();
            if (form.isPresent()) {
                int context = code.isThumb() ? it : 0;
                Insn insn = specimens.decode(form.getAsInt(), code.pc(), context);
                if (insn.row().equals(row) && isHarmless(insn, context) && (it == 0 || !isIndexed(insn))) {
                    return new Filler(form.getAsInt(), insn);
                }
            }
        }
    }

    /** Few registers and plain operands, so that results feed one another and conditions fold. */
    private int narrowed(Row row, int word) {
        Encoding encoding = row.encoding();
        int narrowed = word;
        if (!row.syntax().startsWith("v") && random.nextInt(5) != 0) {
            for (char field : "dnmst".toCharArray()) {
                narrowed = with(encoding.maskOf(field), random.nextInt(4), narrowed);
            }
            narrowed = with(encoding.maskOf('r'), random.nextInt() & FREE, narrowed);
            narrowed = with(encoding.maskOf('y'), random.nextInt(4) == 0 ? random.nextInt(4) : 0, narrowed);
            narrowed = with(encoding.maskOf('i'), random.nextBoolean() ? 0 : 1 << random.nextInt(5), narrowed);
        }
        if (TRANSFER.matcher(row.syntax()).lookingAt()) {
            narrowed = with(
                    encoding.maskOf('n'),
                    random.nextBoolean() ? RandomProgram.POINTER : RandomProgram.WILD_POINTER,
                    narrowed);
        }
        return narrowed;
    }

    /** {@code word} with the low bits of {@code value} spread over the bits of {@code mask}. */
    private static int with(int mask, int value, int word) {
        int result = word & ~mask;
        for (int left = mask, rest = value; left != 0; left &= left - 1, rest >>= 1) {
            result |= (rest & 1) * Integer.lowestOneBit(left);
        }
        return result;
    }

    private static boolean isIndexed(Insn insn) {
        return insn.usage().accesses > 0 && insn.has('m') && insn.field('m') != Slots.SP && insn.field('m') != Slots.PC;
    }

    private boolean isHarmless(Insn insn, int it) {
        Usage usage = insn.usage();
        boolean pointed = (1 << insn.field('n') & POINTERS) != 0;
        boolean reads = insn.row().syntax().startsWith("ld");
        return insn.standing() == Insn.Standing.DEFINED
                && !usage.jumps
                && !insn.is('X')
                && usage.nextContext == Insn.advance(it)
                && (usage.writes & ~(FREE | -1 << Usage.FLAGS)) == 0
                && (usage.writesBack & ~POINTERS) == 0
                && (!isIndexed(insn) || ((1 << insn.field('m') & FREE) != 0 && insn.field('i') < 4))
                && (usage.accesses == 0 || pointed || (reads && random.nextInt(20) == 0))
                // What only the interpreter runs is kept rare. It includes the exception returns, which are not wanted.
                && (insn.meaning().body().stream().noneMatch(Stmt.Perform.class::isInstance)
                        || (usage.accesses > 0 && random.nextInt(10) == 0));
    }
}
