package hirtos.emu.arm.conformance;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Brings two spellings of one instruction to the same text. It is applied alike to ours and to LLVM's. */
final class Spelling {
    private record Rule(Pattern pattern, String replacement) {
        Rule(String pattern, String replacement) {
            this(Pattern.compile(pattern), replacement);
        }
    }

    private static final List<Rule> RULES = List.of(
            // Comments, and the width of a T32 encoding, say nothing of the meaning.
            new Rule("\\s*@.*|\\.w\\b", ""),
            new Rule(" \\^", "^"),
            new Rule("\\[pc, #0](?!!)", "[pc]"),
            new Rule("^(add\\w* (\\w+), sp), \\2$", "$1"),
            // Aliases, and names that later architectures gave to hints and barriers.
            new Rule("^adr(\\w*) (\\w+), #-", "subw$1 $2, pc, #"),
            new Rule("^adr(\\w*) (\\w+), #", "addw$1 $2, pc, #"),
            new Rule("^subw(.*, pc, #0)$", "addw$1"),
            new Rule("^ldm(\\w\\w)? sp!,(?=[^^]*$)", "pop$1"),
            new Rule("^stmdb(\\w\\w)? sp!,(?=[^^]*$)", "push$1"),
            new Rule("^__brkdiv0", "udf #249"),
            new Rule("^trap", "udf #254"),
            new Rule("^dsb\\w\\w (#[04])$", "dsb $1"),
            new Rule("^ssbb", "dsb #0"),
            new Rule("^pssbb", "dsb #4"),
            new Rule("^(hint|csdb|esb|tsb|pacbti|pac|aut|bti).*", "hint"));

    private static final Pattern ROTATED = Pattern.compile(
            "(?<=^(?:and|eor|sub|rsb|add|adc|sbc|rsc|tst|teq|cmp|cmn|orr|mov|bic|mvn|msr).{1,20})#(\\d+), #(\\d+)$");

    private static final Pattern NUMBER = Pattern.compile("#(-?(0x[0-9a-f]+|\\d+))(?![.\\w])");
    private static final Pattern TARGET = Pattern.compile("(?<= )0x([0-9a-f]+)$");

    private Spelling() {}

    static String plain(String text, Specimen specimen) {
        String plain = text.toLowerCase(Locale.ROOT);
        for (Rule rule : RULES) {
            plain = rule.pattern.matcher(plain).replaceAll(rule.replacement);
        }
        plain = ROTATED.matcher(plain)
                .replaceAll(found ->
                        "#" + Integer.rotateRight(Integer.parseInt(found.group(1)), Integer.parseInt(found.group(2))));
        // A branch's target is given as its distance from the PC, and each whole number in signed decimal.
        int pc = specimen.isThumb() ? specimen.pc() + 3 : specimen.pc() + 8;
        int from = plain.startsWith("blx") ? pc & ~3 : pc;
        plain = TARGET.matcher(plain).replaceAll(found -> "#" + (Integer.parseUnsignedInt(found.group(1), 16) - from));
        return NUMBER.matcher(plain).replaceAll(found -> "#" + decimal(found.group(1)));
    }

    private static String decimal(String number) {
        if (number.startsWith("0x") && number.length() > 10) {
            return Long.toString(Long.parseUnsignedLong(number.substring(2), 16));
        }
        return number.equals("-0")
                ? number
                : Integer.toString(Long.decode(number).intValue());
    }
}
