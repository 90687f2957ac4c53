package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Op;

/** Bit fields, extension, packing, reversal and CRC. */
final class BitOperations {

    /** Reflected, as the instructions use them. */
    private static final int CRC32 = 0xEDB8_8320;

    private static final int CRC32C = 0x82F6_3B78;

    private BitOperations() {}

    // spotless:off
    static void define(Rows rows) {
        Cost cost = Cost.ALU;
        rows.all("cccc 01111U1 bbbbb dddd iiiii 101 nnnn | 11110z11U100 nnnn 0iii dddd iiz bbbbb", "{U?u:s}bfx{c} {d}, {n}, #{#i}, #{width}", cost, BitOperations::extract);
        rows.all("cccc 0111110 bbbbb dddd iiiii 001 nnnn | 11110z110110 nnnn 0iii dddd iiz bbbbb", "bfi{c} {d}, {n}, #{#i}, #{width}", cost, BitOperations::insert);
        rows.all("cccc 0111110 bbbbb dddd iiiii 001 1111 | 11110z110110 1111 0iii dddd iiz bbbbb", "bfc{c} {d}, #{#i}, #{width}", cost, BitOperations::insert);
        rows.all("cccc 01101U10 1111 dddd rrzz 0111 mmmm x=8 | 11111010010U 1111 1111 dddd 1zrr mmmm x=8 | 10110010U1 mmm ddd x=8", "{U?u:s}xtb{c} {d}, {m}{rotation}", cost, BitOperations::extend);
        rows.all("cccc 01101U11 1111 dddd rrzz 0111 mmmm x=16 | 11111010000U 1111 1111 dddd 1zrr mmmm x=16 | 10110010U0 mmm ddd x=16", "{U?u:s}xth{c} {d}, {m}{rotation}", cost, BitOperations::extend);
        rows.all("cccc 01101U10 nnnn dddd rrzz 0111 mmmm x=8 | 11111010010U nnnn 1111 dddd 1zrr mmmm x=8", "{U?u:s}xtab{c} {d}, {n}, {m}{rotation}", cost, BitOperations::extend);
        rows.all("cccc 01101U11 nnnn dddd rrzz 0111 mmmm x=16 | 11111010000U nnnn 1111 dddd 1zrr mmmm x=16", "{U?u:s}xtah{c} {d}, {n}, {m}{rotation}", cost, BitOperations::extend);
        rows.all("cccc 01101U00 1111 dddd rrzz 0111 mmmm | 11111010001U 1111 1111 dddd 1zrr mmmm", "{U?u:s}xtb16{c} {d}, {m}{rotation}", cost, BitOperations::extendPair);
        rows.all("cccc 01101U00 nnnn dddd rrzz 0111 mmmm | 11111010001U nnnn 1111 dddd 1zrr mmmm", "{U?u:s}xtab16{c} {d}, {n}, {m}{rotation}", cost, BitOperations::extendPair);
        rows.all("cccc 01101000 nnnn dddd iiiii 001 mmmm | 111010101100 nnnn ziii dddd ii00 mmmm", "pkhbt{c} {d}, {n}, {operand}", cost, insn -> pack(insn, 0xFFFF));
        rows.all("cccc 01101000 nnnn dddd iiiii 101 mmmm y=2 | 111010101100 nnnn ziii dddd ii10 mmmm y=2", "pkhtb{c} {d}, {n}, {operand}", cost, insn -> pack(insn, ~0xFFFF));
        rows.all("cccc 01101011 oooo dddd oooo 0011 mmmm | 111110101001 nnnn 1111 dddd 1000 mmmm | 1011101000 mmm ddd", "rev{c} {d}, {m}", cost, insn -> insn.set('d', reversed(insn)));
        rows.all("cccc 01101011 oooo dddd oooo 1011 mmmm | 111110101001 nnnn 1111 dddd 1001 mmmm | 1011101001 mmm ddd", "rev16{c} {d}, {m}", cost, insn -> insn.set('d', reversed(insn).apply(Op.ROTATE_RIGHT, 16)));
        rows.all("cccc 01101111 oooo dddd oooo 1011 mmmm | 111110101001 nnnn 1111 dddd 1011 mmmm | 1011101011 mmm ddd", "revsh{c} {d}, {m}", cost, insn -> insn.set('d', reversed(insn).shiftRightSigned(16)));
        rows.all("cccc 01101111 oooo dddd oooo 0011 mmmm | 111110101001 nnnn 1111 dddd 1010 mmmm", "rbit{c} {d}, {m}", cost, BitOperations::reverseBits);
        rows.all("cccc 00010110 oooo dddd oooo 0001 mmmm | 111110101011 nnnn 1111 dddd 1000 mmmm", "clz{c} {d}, {m}", cost, insn -> insn.set('d', Intrinsic.LEADING_ZEROS.of(onlySource(insn))));
        rows.all("cccc 00010xx0 nnnn dddd zzCz 0100 mmmm | 11111010110C nnnn 1111 dddd 10xx mmmm", "crc32{C?c}{size}{c} {d}, {n}, {m}", cost, BitOperations::checksum);
    }
    // spotless:on

    private static void extract(Insn insn) {
        int width = insn.field('b') + 1;
        insn.unpredictableIf(insn.field('i') + width > 32);
        insn.show("width", width);
        insn.set('d', insn.get('n').field(insn.field('i'), width, !insn.is('U')));
    }

    private static void insert(Insn insn) {
        int lowest = insn.field('i');
        int width = insn.field('b') - lowest + 1;
        insn.unpredictableIf(width < 1);
        insn.show("width", width);
        int mask = -1 >>> (32 - width) << lowest;
        Expr inserted = insn.has('n') ? insn.get('n').shiftLeft(lowest).and(mask) : Expr.of(0);
        insn.set('d', insn.get('d').and(~mask).or(inserted));
    }

    private static Expr rotated(Insn insn) {
        insn.show("rotation", insn.is('r') ? ", ror #" + 8 * insn.field('r') : "");
        return insn.get('m').apply(Op.ROTATE_RIGHT, 8 * insn.field('r'));
    }

    private static Expr addend(Insn insn) {
        return insn.has('n') ? insn.get('n') : Expr.of(0);
    }

    private static void extend(Insn insn) {
        insn.set('d', addend(insn).plus(rotated(insn).field(0, insn.field('x'), !insn.is('U'))));
    }

    private static void extendPair(Insn insn) {
        Expr source = insn.ir().let(rotated(insn));
        Expr low = addend(insn).plus(source.field(0, 8, !insn.is('U')));
        Expr high = addend(insn).shiftRight(16).plus(source.field(16, 8, !insn.is('U')));
        insn.set('d', low.and(0xFFFF).or(high.shiftLeft(16)));
    }

    private static void pack(Insn insn, int fromFirst) {
        insn.set(
                'd',
                insn.get('n').and(fromFirst).or(Operand.shifted(insn).value().and(~fromFirst)));
    }

    /** T32 gives the source twice. */
    private static Expr onlySource(Insn insn) {
        insn.toleratedIf(insn.has('n') && insn.field('n') != insn.field('m'));
        return insn.get('m');
    }

    private static Expr reversed(Insn insn) {
        return Intrinsic.REVERSE_BYTES.of(onlySource(insn));
    }

    private static void reverseBits(Insn insn) {
        Expr bits = reversed(insn);
        for (int width = 4; width > 0; width /= 2) {
            int low = Integer.divideUnsigned(-1, (1 << width) + 1);
            Expr before = insn.ir().let(bits);
            bits = before.shiftRight(width).and(low).or(before.and(low).shiftLeft(width));
        }
        insn.set('d', bits);
    }

    /** What each byte adds to a checksum. They are made when they are first needed. */
    private static final class Checksums {
        static final int[] STANDARD = table(CRC32);
        static final int[] CASTAGNOLI = table(CRC32C);

        private static int[] table(int polynomial) {
            int[] table = new int[256];
            for (int value = 0; value < table.length; value++) {
                int crc = value;
                for (int i = 0; i < Byte.SIZE; i++) {
                    crc = (crc >>> 1) ^ (polynomial & -(crc & 1));
                }
                table[value] = crc;
            }
            return table;
        }
    }

    private static void checksum(Insn insn) {
        insn.unpredictableIf(insn.field('x') == 3);
        insn.toleratedIf(insn.inItBlock() || insn.condition() != Flags.ALWAYS);
        insn.show("size", "bhw".charAt(insn.field('x')));
        int bits = 8 << insn.field('x');
        int[] table = insn.is('C') ? Checksums.CASTAGNOLI : Checksums.STANDARD;
        Helper step = (sum, data) -> {
            int crc = sum ^ (data & -1 >>> (32 - bits));
            for (int i = 0; i < bits; i += Byte.SIZE) {
                crc = (crc >>> Byte.SIZE) ^ table[crc & 0xFF];
            }
            return crc;
        };
        insn.set('d', step.of(insn.get('n'), insn.get('m')));
    }
}
