package hirtos.emu.arm.isa;

import static hirtos.emu.arm.isa.Rows.bits;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;

/** Arithmetic, logic, moves and shifts. Where an encoding implies {@code p=1}, its registers may be the PC. */
@SuppressWarnings("EnumOrdinal") // The constants are in the order of their opcodes.
final class DataProcessing {
    /** In the order of their A32 opcodes, with their T32 ones. */
    private enum Alu {
        AND(0),
        EOR(4),
        SUB(13),
        RSB(14),
        ADD(8),
        ADC(10),
        SBC(11),
        RSC(-1),
        TST(0),
        TEQ(4),
        CMP(13),
        CMN(8),
        ORR(2),
        MOV(2),
        BIC(1),
        MVN(3),
        ORN(3);

        final int thumb;

        Alu(int thumb) {
            this.thumb = thumb;
        }

        boolean onlyCompares() {
            return compareTo(TST) >= 0 && compareTo(CMN) <= 0;
        }

        boolean moves() {
            return this == MOV || this == MVN;
        }
    }

    private static final Function<Insn, Operand> IMMEDIATE = Operand::immediate;
    private static final Function<Insn, Operand> EXPANDED = Operand::expanded;
    private static final Function<Insn, Operand> SHIFTED = Operand::shifted;
    private static final Function<Insn, Operand> BY_REGISTER = Operand::shiftedByRegister;

    private DataProcessing() {}

    static void define(Rows rows) {
        for (Alu alu : Alu.values()) {
            defineWide(rows, alu);
        }
        defineMoves(rows);
        defineNarrow(rows);
    }

    private static void defineWide(Rows rows, Alu alu) {
        String name = alu.name().toLowerCase(Locale.ROOT);
        String text = name + (alu.onlyCompares() ? "{c} {n}, " : alu.moves() ? "{S}{c} {d}, " : "{S}{c} {d}, {n}, ");
        Cost cost = alu.onlyCompares() ? Cost.COMPARE : Cost.ALU;
        if (alu != Alu.ORN) {
            String fields = alu.onlyCompares() ? "1 nnnn zzzz " : alu.moves() ? "S zzzz dddd " : "S nnnn dddd ";
            String head = bits(alu.ordinal(), 4) + fields;
            rows.a32("cccc 001" + head + "iiiiiiiiiiii p=1", text + "{operand}", cost, does(alu, EXPANDED));
            if (alu != Alu.MOV) {
                rows.a32("cccc 000" + head + "iiiii yy0 mmmm p=1", text + "{operand}", cost, does(alu, SHIFTED));
                rows.a32("cccc 000" + head + "ssss 0yy1 mmmm", text + "{m}, {shift} {s}", cost, does(alu, BY_REGISTER));
            }
        }
        if (alu != Alu.RSC) {
            String head = bits(alu.thumb, 4) + (alu.onlyCompares() ? "1 nnnn" : alu.moves() ? "S 1111" : "S nnnn");
            String rd = alu.onlyCompares() ? " 1111 " : " dddd ";
            rows.t32("11110 i 0" + head + "0 iii" + rd + "iiiiiiii", text + "{operand}", cost, does(alu, EXPANDED));
            if (alu != Alu.MOV) {
                rows.t32("1110101" + head + "z iii" + rd + "ii yy mmmm", text + "{operand}", cost, does(alu, SHIFTED));
            }
        }
    }

    // spotless:off
    private static void defineMoves(Rows rows) {
        Consumer<Insn> shifted = does(Alu.MOV, SHIFTED);
        Consumer<Insn> byRegister = does(Alu.MOV, BY_REGISTER);
        rows.all("cccc 0001101S zzzz dddd 00000 000 mmmm p=1 | 11101010010S 1111 z000 dddd 00 00 mmmm | 000 00 00000 mmm ddd S=2 | 01000110 d mmmm ddd p=1", "mov{S}{c} {d}, {m}", Cost.ALU, shifted);
        rows.all("cccc 0001101S zzzz dddd 00000 110 mmmm p=1 y=3 | 11101010010S 1111 z000 dddd 00 11 mmmm y=3", "rrx{S}{c} {d}, {m}", Cost.SHIFT, shifted);
        rows.all("cccc 0001101S zzzz dddd iiiii yy0 mmmm p=1 | 11101010010S 1111 ziii dddd ii yy mmmm | 000 yy iiiii mmm ddd S=2 y!=3", "{shift}{S}{c} {d}, {m}, #{count}", Cost.SHIFT, shifted);
        rows.all("cccc 0001101S zzzz dddd ssss 0yy1 mmmm | 111110100yyS mmmm 1111 dddd 0000 ssss", "{shift}{S}{c} {d}, {m}, {s}", Cost.SHIFT, byRegister);
        rows.t32("010000 0010 sss ddd m=d S=2 y=0", "lsl{S}{c} {d}, {s}", Cost.SHIFT, byRegister);
        rows.t32("010000 0011 sss ddd m=d S=2 y=1", "lsr{S}{c} {d}, {s}", Cost.SHIFT, byRegister);
        rows.t32("010000 0100 sss ddd m=d S=2 y=2", "asr{S}{c} {d}, {s}", Cost.SHIFT, byRegister);
        rows.t32("010000 0111 sss ddd m=d S=2 y=3", "ror{S}{c} {d}, {s}", Cost.SHIFT, byRegister);
        rows.all("cccc 00110000 jjjj dddd iiiiiiiiiiii | 11110 i 100100 jjjj 0iii dddd iiiiiiii", "movw{c} {d}, #{half}", Cost.SHIFT, insn -> insn.set('d', Expr.of(half(insn))));
        rows.all("cccc 00110100 jjjj dddd iiiiiiiiiiii | 11110 i 101100 jjjj 0iii dddd iiiiiiii", "movt{c} {d}, #{half}", Cost.SATURATE, DataProcessing::moveTop);
        rows.t32("11110 i 100000 nnnn 0iii dddd iiiiiiii", "addw{c} {d}, {n}, {operand}", Cost.ALU, insn -> offset(insn, Op.ADD));
        rows.t32("11110 i 101010 nnnn 0iii dddd iiiiiiii", "subw{c} {d}, {n}, {operand}", Cost.ALU, insn -> offset(insn, Op.SUB));
        rows.t32("10100 ddd iiiiiiii n=15 x=4", "adr{c} {d}, {operand}", Cost.SHIFT, insn -> offset(insn, Op.ADD));
    }

    private static void defineNarrow(Rows rows) {
        rows.t32("0001100 mmm nnn ddd S=2",           "add{S}{c} {d}, {n}, {m}",       Cost.ALU,     does(Alu.ADD, SHIFTED));
        rows.t32("0001101 mmm nnn ddd S=2",           "sub{S}{c} {d}, {n}, {m}",       Cost.ALU,     does(Alu.SUB, SHIFTED));
        rows.t32("0001110 iii nnn ddd S=2",           "add{S}{c} {d}, {n}, {operand}", Cost.ALU,     does(Alu.ADD, IMMEDIATE));
        rows.t32("0001111 iii nnn ddd S=2",           "sub{S}{c} {d}, {n}, {operand}", Cost.ALU,     does(Alu.SUB, IMMEDIATE));
        rows.t32("00100 ddd iiiiiiii S=2",            "mov{S}{c} {d}, {operand}",      Cost.ALU,     does(Alu.MOV, IMMEDIATE));
        rows.t32("00101 nnn iiiiiiii",                "cmp{c} {n}, {operand}",         Cost.COMPARE, does(Alu.CMP, IMMEDIATE));
        rows.t32("00110 ddd iiiiiiii n=d S=2",        "add{S}{c} {d}, {operand}",      Cost.ALU,     does(Alu.ADD, IMMEDIATE));
        rows.t32("00111 ddd iiiiiiii n=d S=2",        "sub{S}{c} {d}, {operand}",      Cost.ALU,     does(Alu.SUB, IMMEDIATE));
        rows.t32("010000 0000 mmm ddd n=d S=2",       "and{S}{c} {d}, {m}",            Cost.ALU,     does(Alu.AND, SHIFTED));
        rows.t32("010000 0001 mmm ddd n=d S=2",       "eor{S}{c} {d}, {m}",            Cost.ALU,     does(Alu.EOR, SHIFTED));
        rows.t32("010000 0101 mmm ddd n=d S=2",       "adc{S}{c} {d}, {m}",            Cost.ALU,     does(Alu.ADC, SHIFTED));
        rows.t32("010000 0110 mmm ddd n=d S=2",       "sbc{S}{c} {d}, {m}",            Cost.ALU,     does(Alu.SBC, SHIFTED));
        rows.t32("010000 1000 mmm nnn",               "tst{c} {n}, {m}",               Cost.COMPARE, does(Alu.TST, SHIFTED));
        rows.t32("010000 1001 nnn ddd S=2",           "rsb{S}{c} {d}, {n}, #0",        Cost.ALU,     does(Alu.RSB, IMMEDIATE));
        rows.t32("010000 1010 mmm nnn",               "cmp{c} {n}, {m}",               Cost.COMPARE, does(Alu.CMP, SHIFTED));
        rows.t32("010000 1011 mmm nnn",               "cmn{c} {n}, {m}",               Cost.COMPARE, does(Alu.CMN, SHIFTED));
        rows.t32("010000 1100 mmm ddd n=d S=2",       "orr{S}{c} {d}, {m}",            Cost.ALU,     does(Alu.ORR, SHIFTED));
        rows.t32("010000 1110 mmm ddd n=d S=2",       "bic{S}{c} {d}, {m}",            Cost.ALU,     does(Alu.BIC, SHIFTED));
        rows.t32("010000 1111 mmm ddd S=2",           "mvn{S}{c} {d}, {m}",            Cost.ALU,     does(Alu.MVN, SHIFTED));
        rows.t32("01000100 d mmmm ddd n=d p=1",       "add{c} {d}, {m}",               Cost.ALU,     does(Alu.ADD, SHIFTED));
        rows.t32("01000101 n mmmm nnn",               "cmp{c} {n}, {m}",               Cost.COMPARE, does(Alu.CMP, SHIFTED));
        rows.t32("10101 ddd iiiiiiii n=13 x=4",       "add{c} {d}, sp, {operand}",     Cost.ALU,     does(Alu.ADD, IMMEDIATE));
        rows.t32("101100000 iiiiiii d=13 n=13 x=4",   "add{c} sp, {operand}",          Cost.ALU,     does(Alu.ADD, IMMEDIATE));
        rows.t32("101100001 iiiiiii d=13 n=13 x=4",   "sub{c} sp, {operand}",          Cost.ALU,     does(Alu.SUB, IMMEDIATE));
    }
    // spotless:on

    private static Consumer<Insn> does(Alu alu, Function<Insn, Operand> operand) {
        return insn -> perform(insn, alu, operand.apply(insn));
    }

    private static void perform(Insn insn, Alu alu, Operand operand) {
        boolean toPc = !alu.onlyCompares() && insn.field('d') == Slots.PC && insn.is('p');
        boolean setsFlags = (insn.setsFlags() || alu.onlyCompares()) && !toPc;
        Expr a = alu.moves() ? Expr.of(0) : insn.is('p') ? insn.register(insn.field('n')) : insn.get('n');
        Expr b = setsFlags ? kept(insn, operand.value()) : operand.value();
        Expr result = switch (alu) {
            case AND, TST -> a.and(b);
            case EOR, TEQ -> a.xor(b);
            case ORR -> a.or(b);
            case ORN -> a.or(b.not());
            case BIC -> a.and(b.not());
            case MOV -> b;
            case MVN -> b.not();
            case ADD, CMN -> a.plus(b);
            case SUB, CMP -> a.minus(b);
            case RSB -> b.minus(a);
            case ADC -> a.plus(b).plus(insn.readFlags(Flags.carry()));
            case SBC -> a.plus(b.not()).plus(insn.readFlags(Flags.carry()));
            case RSC -> b.plus(a.not()).plus(insn.readFlags(Flags.carry()));
        };
        if (setsFlags) {
            result = kept(insn, result);
            setFlags(insn, alu, a, new Operand(b, operand.carry()), result);
        }
        if (toPc) {
            writePc(insn, result);
        } else if (!alu.onlyCompares()) {
            insn.set('d', result);
        }
    }

    private static Expr kept(Insn insn, Expr value) {
        return value instanceof Expr.Slot ? value : insn.ir().let(value);
    }

    private static void setFlags(Insn insn, Alu alu, Expr a, Operand operand, Expr result) {
        Expr b = operand.value();
        Expr carry = operand.carry();
        Expr borrows = switch (alu) {
            case ADD, CMN -> Flags.ofAddition(a, b);
            case SUB, CMP -> Flags.ofSubtraction(a, b);
            case RSB -> Flags.ofSubtraction(b, a);
            case ADC -> Flags.ofSum(a, b, result);
            case SBC -> Flags.ofSum(a, b.not(), result);
            case RSC -> Flags.ofSum(b, a.not(), result);
            default -> carry == null ? null : Flags.withCarry(carry);
        };
        if (borrows != null) {
            insn.setFlag(Flags.BORROWS, borrows);
        }
        insn.setFlag(Flags.SIGN, result);
        insn.setFlag(Flags.NON_ZERO, result);
    }

    private static void writePc(Insn insn, Expr target) {
        if (insn.setsFlags()) {
            SystemInstructions.returnTo(insn, target);
            return;
        }
        boolean returns = target.equals(new Expr.Slot(Slots.LR));
        insn.jump(
                returns ? Stmt.Jump.Kind.RETURN : Stmt.Jump.Kind.BRANCH,
                insn.isThumb() ? target.or(Expr.of(1)) : target);
    }

    private static void offset(Insn insn, Op direction) {
        insn.set('d', insn.base('n').apply(direction, Operand.immediate(insn).value()));
    }

    private static void moveTop(Insn insn) {
        insn.set('d', insn.get('d').and(0xFFFF).or(Expr.of(half(insn) << 16)));
    }

    private static int half(Insn insn) {
        int half = insn.field('j') << 12 | insn.field('i');
        insn.show("half", half);
        return half;
    }
}
