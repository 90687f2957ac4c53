package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Unicorn checks little alignment, so every row that reaches memory is held to the manual's table of it here. */
class AlignmentTest {
    private static final Pattern ORDERED = Pattern.compile("(?:ld[ra]ex|st[rl]ex|lda|stl)([bhd]?)[. ]");
    private static final Pattern WORDS = Pattern.compile("v?(ldm|stm|push|pop)|ldrd|strd|rfe|vldr|vstr|fldm|fstm");
    private static final Pattern QUALIFIER = Pattern.compile(":(\\d+)]");
    private static final int ALIGNED = Trial.BASE + 0x2A00;

    /** What the address must be a multiple of, with SCTLR.A clear. */
    private static int required(String text) {
        Matcher ordered = ORDERED.matcher(text);
        Matcher qualifier = QUALIFIER.matcher(text);
        if (ordered.lookingAt()) {
            return ordered.group(1).isEmpty() ? 4 : 1 << "bh-d".indexOf(ordered.group(1));
        } else if (qualifier.find()) {
            return Integer.parseInt(qualifier.group(1)) / 8;
        }
        return WORDS.matcher(text).lookingAt() ? 4 : 1;
    }

    @Test
    void anAccessFaultsExactlyWhenTheManualSays() {
        SplittableRandom random = new SplittableRandom(1);
        Specimens specimens = new Specimens(random, " (v?(ld|st|push|pop)|\\{f}|rfe)", 0);
        Subject subject = new Subject(new byte[Trial.SIZE]);
        Set<Integer> faulted = new TreeSet<>();
        for (int i = 0; i < 10_000; i++) {
            Specimen specimen = specimens.next(Trial.address(random));
            Insn insn = specimen.insn();
            int base = insn.has('n') ? insn.field('n') : Slots.SP;
            boolean indexed = specimen.text().matches("[^\\[]*\\[\\w+, [^#].*");
            if (insn.usage().accesses == 0
                    || specimen.isUndefined()
                    || insn.condition() != Flags.ALWAYS
                    || base == Slots.PC
                    || indexed) {
                continue;
            }
            Trial trial = Trial.of(specimen, random);
            trial.registers()[base] = ALIGNED + (1 << random.nextInt(6));
            trial.registers()[Trial.CPSR] = (trial.registers()[Trial.CPSR] & ~Psr.MODE) | Mode.SUPERVISOR.bits;
            int required = required(specimen.text());
            boolean misaligned = (trial.registers()[base] + offset(specimen.text())) % required != 0;

            assertThat(subject.run(trial).ending() == Trial.Ending.ALIGNMENT_FAULT)
                    .as("%s", trial)
                    .isEqualTo(misaligned);
            faulted.add(misaligned ? required : 0);
        }
        assertThat(faulted).containsExactly(0, 2, 4, 8, 16, 32);
    }

    private static int offset(String text) {
        Matcher offset = Pattern.compile("#(-?\\d+)]").matcher(text);
        return offset.find() ? Integer.parseInt(offset.group(1)) : 0;
    }
}
