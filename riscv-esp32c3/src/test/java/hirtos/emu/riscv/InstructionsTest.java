package hirtos.emu.riscv;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.ir.Decoder;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are from the unprivileged specification. Each case loops, so that both engines compute it. */
class InstructionsTest {
    private static int[] underBothEngines(Asm setUp, Consumer<Asm> body) {
        setUp.addi(20, 0, 5).label("again");
        body.accept(setUp);
        setUp.add(21, 21, 12).addi(20, 20, -1).branch(Asm.NE, 20, 0, "again");
        Hart hart = Rig.finish(setUp);
        assertThat(hart.x(21)).isEqualTo(5 * hart.x(12));
        return hart.slots;
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            add,    0,  0, 0x7fffffff, 1,          0x80000000
            sub,    32, 0, 0,          1,          0xffffffff
            sll,    0,  1, 1,          33,         2
            slt,    0,  2, 0x80000000, 1,          1
            sltu,   0,  3, 0x80000000, 1,          0
            xor,    0,  4, 0xff00,     0x0ff0,     0xf0f0
            srl,    0,  5, 0x80000000, 31,         1
            sra,    32, 5, 0x80000000, 63,         0xffffffff
            or,     0,  6, 0xff00,     0x0ff0,     0xfff0
            and,    0,  7, 0xff00,     0x0ff0,     0x0f00
            mul,    1,  0, 0x10001,    0x10001,    0x20001
            mulh,   1,  1, 0x80000000, 0x80000000, 0x40000000
            mulhsu, 1,  2, 0xffffffff, 0xffffffff, 0xffffffff
            mulhu,  1,  3, 0xffffffff, 0xffffffff, 0xfffffffe
            div,    1,  4, -7,         2,          -3
            div,    1,  4, 7,          0,          -1
            div,    1,  4, 0x80000000, -1,         0x80000000
            divu,   1,  5, 0xfffffffe, 2,          0x7fffffff
            divu,   1,  5, 7,          0,          0xffffffff
            rem,    1,  6, -7,         2,          -1
            rem,    1,  6, 7,          0,          7
            rem,    1,  6, 0x80000000, -1,         0
            remu,   1,  7, 0xffffffff, 10,         5
            remu,   1,  7, 7,          0,          7
            """)
    void registerOperationsGiveTheManualsResults(String name, int funct7, int funct3, long a, long b, long result) {
        Asm asm = new Asm(Rig.RAM).li(10, (int) a).li(11, (int) b);

        assertThat(underBothEngines(asm, body -> body.op(funct7, funct3, 12, 10, 11))[12])
                .as(name)
                .isEqualTo((int) result);
    }

    @ParameterizedTest
    @CsvSource({"0, 3, -0x78", "4, 3, 0x88", "1, 2, -0x7767", "5, 2, 0x8899", "2, 1, 0x778899aa", "1, 3, 0x7788"})
    void loadsExtendAndMayBeMisaligned(int funct3, int offset, int expected) {
        int acrossPages = Rig.DATA - 4;
        Asm asm = new Asm(Rig.RAM)
                .poke(acrossPages, 0x8899AABB)
                .poke(Rig.DATA, 0x77)
                .li(10, acrossPages);

        assertThat(underBothEngines(asm, body -> body.load(funct3, 12, 10, offset))[12])
                .isEqualTo(expected);
    }

    @Test
    void jalrReadsItsTargetBeforeItLinksAndDropsBitZero() {
        Asm asm = new Asm(Rig.RAM).la(5, "target").addi(5, 5, 1).jalr(5, 5);
        asm.label("link").addi(6, 0, 1).label("target");

        Hart hart = Rig.finish(asm);

        assertThat(hart.x(5)).isEqualTo(asm.addressOf("link"));
        assertThat(hart.x(6)).isZero();
    }

    @Test
    void rewrittenCodeRunsAtOnceEvenInATranslatedLoop() {
        Asm asm = new Asm(Rig.RAM).la(5, "patched").li(6, Asm.typeI(0x13, 0, 10, 10, 100));
        asm.addi(20, 0, 50).addi(21, 0, 10).label("loop");
        asm.branch(Asm.NE, 20, 21, "patched").sw(6, 5, 0).label("patched").addi(10, 10, 1);
        asm.addi(20, 20, -1).branch(Asm.NE, 20, 0, "loop");

        assertThat(Rig.finish(asm).x(10)).isEqualTo(40 + 10 * 100);
    }

    @Test
    void recursionDeeperThanTheHostStackReturnsCorrectly() {
        Asm asm = new Asm(Rig.RAM)
                .li(2, Rig.RAM + 0x100_0000)
                .li(10, 200_000)
                .jal(1, "count")
                .jal(0, "end");
        asm.label("count")
                .branch(Asm.EQ, 10, 0, "bottom")
                .addi(2, 2, -16)
                .sw(1, 2, 0)
                .addi(10, 10, -1);
        asm.jal(1, "count")
                .addi(11, 11, 1)
                .lw(1, 2, 0)
                .addi(2, 2, 16)
                .label("bottom")
                .jalr(0, 1)
                .label("end");

        assertThat(Rig.finish(asm).x(11)).isEqualTo(200_000);
    }

    @Test
    void moreCodeThanTheCacheHoldsStillRuns() {
        int count = 400_000;
        Asm asm = new Asm(Rig.RAM).li(5, Rig.DATA).li(6, Rig.DATA + 4 * count).li(7, Asm.typeI(0x13, 0, 10, 10, 1));
        asm.label("fill").sw(7, 5, 0).addi(5, 5, 4).branch(Asm.NE, 5, 6, "fill");
        asm.li(7, Asm.typeI(0x67, 0, 0, 1, 0)).sw(7, 5, 0).li(5, Rig.DATA).jalr(1, 5);

        assertThat(Rig.finish(asm).x(10)).isEqualTo(count);
    }

    @ParameterizedTest
    @CsvSource({"0x0000", "0x0004", "0x4002", "0x8002", "0x6101", "0x6081", "0x1082", "0x02001013", "0x10200073"})
    void reservedEncodingsAreIllegal(int word) {
        assertThat(new Rv32Decoder().rowFor(word)).isNull();
    }

    /** The texts are GNU objdump's, with -M no-aliases. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0xfff50513 | addi a0, a0, -1
            0x800002b7 | lui t0, 0x80000
            0xfe112e23 | sw ra, -4(sp)
            0xfeb51ee3 | bne a0, a1, 0x7ffffffc
            0x30529073 | csrrw zero, mtvec, t0
            0x3b1462f3 | csrrsi t0, pmpaddr1, 8
            0x0ff0000f | fence iorw, iorw
            0x7139     | c.addi16sp sp, -64
            0x40b2     | c.lwsp ra, 12(sp)
            0x8082     | c.jr ra
            0x77fd     | c.lui a5, 0xfffff
            0xbfed     | c.j 0x7ffffffa
            """)
    void disassemblyReadsLikeObjdumps(long word, String text) {
        Decoder.Code code = address -> (int) (word >> 8 * (address - Rig.RAM)) & 0xFFFF;

        assertThat(new Rv32Decoder().disassemble(code, Rig.RAM, 0)).isEqualTo(text);
    }
}
