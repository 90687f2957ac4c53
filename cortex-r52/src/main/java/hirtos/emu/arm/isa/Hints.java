package hirtos.emu.arm.isa;

import java.util.List;
import java.util.function.Consumer;

/**
 * Hints and barriers. Cores take turns over one memory, rewritten code is noticed at once and a system register takes
 * effect as it is written, so a barrier or a preload only takes time.
 */
final class Hints {
    private static final List<String> DOMAINS = List.of(
            "#0", "oshld", "oshst", "osh", "#4", "nshld", "nshst", "nsh", "#8", "ishld", "ishst", "ish", "#12", "ld",
            "st", "sy");

    private Hints() {}

    // spotless:off
    static void define(Rows rows) {
        Consumer<Insn> nothing = insn -> {};
        Consumer<Insn> barrier = insn -> insn.show("domain", DOMAINS.get(insn.field('i')));
        Consumer<Insn> preload = Address::of;
        rows.all("cccc 001100100000 oooo zzzz iiiiiiii | 111100111010 oooo 10z0 z000 iiiiiiii | 10111111 iiii 0000", "hint{c} #{#i}", Cost.ALU, nothing);
        rows.all("cccc 001100100000 oooo zzzz 1111iiii | 111100111010 oooo 10z0 z000 1111iiii", "dbg{c} #{#i}", Cost.ALU, nothing);
        rows.all(hint(0), "nop{c}", Cost.ALU, nothing);
        rows.all(hint(1), "yield{c}", Cost.ALU, nothing);
        rows.all(hint(2), "wfe{c}", Cost.SYSTEM, insn -> insn.system(SystemActions::waitForEvent));
        rows.all(hint(3), "wfi{c}", Cost.SYSTEM, insn -> insn.system(SystemActions::waitForInterrupt));
        rows.all(hint(4), "sev{c}", Cost.SYSTEM, insn -> insn.system(core -> core.sendEvent(false)));
        rows.all(hint(5), "sevl{c}", Cost.SYSTEM, insn -> insn.system(core -> core.sendEvent(true)));
        rows.all("1111 01010111 oooo oooo zzzz 0100 iiii | 111100111011 oooo 10z0 oooo 0100 iiii", "dsb{c} {domain}", Cost.SYSTEM, barrier);
        rows.all("1111 01010111 oooo oooo zzzz 0100 1100 | 111100111011 oooo 10z0 oooo 0100 1100", "dfb{c}", Cost.SYSTEM, nothing);
        rows.all("1111 01010111 oooo oooo zzzz 0101 iiii | 111100111011 oooo 10z0 oooo 0101 iiii", "dmb{c} {domain}", Cost.SYSTEM, barrier);
        rows.all("1111 01010111 oooo oooo zzzz 0110 iiii | 111100111011 oooo 10z0 oooo 0110 iiii", "isb{c} #{#i}", Cost.FLUSH, nothing);
        rows.all("1111 01010111 oooo oooo zzzz 0110 1111 | 111100111011 oooo 10z0 oooo 0110 1111", "isb{c} sy", Cost.FLUSH, nothing);
        rows.all("1111 0101U101 nnnn oooo iiiiiiiiiiii" + preloads("0", "0"), "pld{c} {address}", Cost.STORE, preload);
        rows.all("1111 0101U001 nnnn oooo iiiiiiiiiiii" + preloads("0", "1"), "pldw{c} {address}", Cost.STORE, preload);
        rows.all("1111 0100U101 nnnn oooo iiiiiiiiiiii" + preloads("1", "0"), "pli{c} {address}", Cost.STORE, preload);
        rows.all("1111 0100U001 nnnn oooo iiiiiiiiiiii" + preloads("1", "1"), "nop{c}", Cost.ALU, nothing);
        rows.a32("1111 0111U101 nnnn oooo iiiii yy0 mmmm", "pld {address}", Cost.STORE, preload);
        rows.a32("1111 0111U001 nnnn oooo iiiii yy0 mmmm", "pldw {address}", Cost.STORE, preload);
        rows.a32("1111 0110U101 nnnn oooo iiiii yy0 mmmm", "pli {address}", Cost.STORE, preload);
        rows.a32("1111 0110U001 nnnn oooo iiiii yy0 mmmm", "nop", Cost.ALU, nothing);
    }

    private static String hint(int number) {
        String bits = Rows.bits(number, 4);
        return "cccc 001100100000 oooo zzzz 0000" + bits + "| 111100111010 oooo 10z0 z000 0000" + bits + "| 10111111" + bits + "0000";
    }

    /** In T32 they are the byte and halfword loads into the PC. */
    private static String preloads(String signed, String half) {
        String start = "| 1111100" + signed;
        String size = "0" + half + "1 ";
        boolean forWriting = signed.equals("0") && half.equals("1");
        String literal = forWriting ? "" : start + "U" + (signed.equals("0") ? "0z1" : size) + "1111 1111 iiiiiiiiiiii n=15";
        return start + "1" + size + "nnnn 1111 iiiiiiiiiiii n!=15"
                + start + "0" + size + "nnnn 1111 1100 iiiiiiii n!=15 U=0"
                + start + "0" + size + "nnnn 1111 000000 ii mmmm n!=15"
                + literal;
    }
    // spotless:on
}
