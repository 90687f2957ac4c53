package hirtos.emu.riscv;

import static hirtos.emu.riscv.Timing.ALU;
import static hirtos.emu.riscv.Timing.BRANCH;
import static hirtos.emu.riscv.Timing.CSR;
import static hirtos.emu.riscv.Timing.DIVIDE;
import static hirtos.emu.riscv.Timing.LOAD;
import static hirtos.emu.riscv.Timing.MULTIPLY;
import static hirtos.emu.riscv.Timing.MULTIPLY_HIGH;
import static hirtos.emu.riscv.Timing.STORE;
import static hirtos.emu.riscv.Timing.SYSTEM;
import static hirtos.emu.riscv.Timing.TRAP_RETURN;

import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Every instruction of RV32IMC with Zicsr and Zifencei. See {@link Layout} for the notation. */
final class InstructionTable {
    private final List<Row> rows = new ArrayList<>();

    private InstructionTable() {}

    static List<Row> rows() {
        InstructionTable table = new InstructionTable();
        table.base();
        table.system();
        table.multiply();
        table.compressed();
        return table.rows;
    }

    // spotless:off
    private void base() {
        row("imm[31:12] rd 0110111",                     "lui {rd}, {upper}",          ALU,    immediate(Op.ADD));
        row("imm[31:12] rd 0010111",                     "auipc {rd}, {upper}",        ALU,    Semantics::auipc);
        row("imm[20|10:1|11|19:12] rd 1101111",          "jal {rd}, {target}",         BRANCH, Semantics::jal);
        row("imm[11:0] rs1 000 rd 1100111",              "jalr {rd}, {imm}({rs1})",    BRANCH, Semantics::jalr);

        row("imm[12|10:5] rs2 rs1 000 imm[4:1|11] 1100011", "beq {rs1}, {rs2}, {target}",  BRANCH, branch(Op.EQUAL));
        row("imm[12|10:5] rs2 rs1 001 imm[4:1|11] 1100011", "bne {rs1}, {rs2}, {target}",  BRANCH, branch(Op.NOT_EQUAL));
        row("imm[12|10:5] rs2 rs1 100 imm[4:1|11] 1100011", "blt {rs1}, {rs2}, {target}",  BRANCH, branch(Op.LESS));
        row("imm[12|10:5] rs2 rs1 101 imm[4:1|11] 1100011", "bge {rs1}, {rs2}, {target}",  BRANCH, branch(Op.AT_LEAST));
        row("imm[12|10:5] rs2 rs1 110 imm[4:1|11] 1100011", "bltu {rs1}, {rs2}, {target}", BRANCH, branch(Op.LESS_UNSIGNED));
        row("imm[12|10:5] rs2 rs1 111 imm[4:1|11] 1100011", "bgeu {rs1}, {rs2}, {target}", BRANCH, branch(Op.AT_LEAST_UNSIGNED));

        row("imm[11:0] rs1 000 rd 0000011",              "lb {rd}, {imm}({rs1})",      LOAD,   load(1, true));
        row("imm[11:0] rs1 001 rd 0000011",              "lh {rd}, {imm}({rs1})",      LOAD,   load(2, true));
        row("imm[11:0] rs1 010 rd 0000011",              "lw {rd}, {imm}({rs1})",      LOAD,   load(4, true));
        row("imm[11:0] rs1 100 rd 0000011",              "lbu {rd}, {imm}({rs1})",     LOAD,   load(1, false));
        row("imm[11:0] rs1 101 rd 0000011",              "lhu {rd}, {imm}({rs1})",     LOAD,   load(2, false));
        row("imm[11:5] rs2 rs1 000 imm[4:0] 0100011",    "sb {rs2}, {imm}({rs1})",     STORE,  store(1));
        row("imm[11:5] rs2 rs1 001 imm[4:0] 0100011",    "sh {rs2}, {imm}({rs1})",     STORE,  store(2));
        row("imm[11:5] rs2 rs1 010 imm[4:0] 0100011",    "sw {rs2}, {imm}({rs1})",     STORE,  store(4));

        row("imm[11:0] rs1 000 rd 0010011",              "addi {rd}, {rs1}, {imm}",    ALU,    immediate(Op.ADD));
        row("imm[11:0] rs1 010 rd 0010011",              "slti {rd}, {rs1}, {imm}",    ALU,    immediate(Op.LESS));
        row("imm[11:0] rs1 011 rd 0010011",              "sltiu {rd}, {rs1}, {imm}",   ALU,    immediate(Op.LESS_UNSIGNED));
        row("imm[11:0] rs1 100 rd 0010011",              "xori {rd}, {rs1}, {imm}",    ALU,    immediate(Op.XOR));
        row("imm[11:0] rs1 110 rd 0010011",              "ori {rd}, {rs1}, {imm}",     ALU,    immediate(Op.OR));
        row("imm[11:0] rs1 111 rd 0010011",              "andi {rd}, {rs1}, {imm}",    ALU,    immediate(Op.AND));
        row("0000000 uimm[4:0] rs1 001 rd 0010011",      "slli {rd}, {rs1}, {hex}",    ALU,    immediate(Op.SHIFT_LEFT));
        row("0000000 uimm[4:0] rs1 101 rd 0010011",      "srli {rd}, {rs1}, {hex}",    ALU,    immediate(Op.SHIFT_RIGHT));
        row("0100000 uimm[4:0] rs1 101 rd 0010011",      "srai {rd}, {rs1}, {hex}",    ALU,    immediate(Op.SHIFT_RIGHT_SIGNED));

        row("0000000 rs2 rs1 000 rd 0110011",            "add {rd}, {rs1}, {rs2}",     ALU,    register(Op.ADD));
        row("0100000 rs2 rs1 000 rd 0110011",            "sub {rd}, {rs1}, {rs2}",     ALU,    register(Op.SUB));
        row("0000000 rs2 rs1 001 rd 0110011",            "sll {rd}, {rs1}, {rs2}",     ALU,    register(Op.SHIFT_LEFT));
        row("0000000 rs2 rs1 010 rd 0110011",            "slt {rd}, {rs1}, {rs2}",     ALU,    register(Op.LESS));
        row("0000000 rs2 rs1 011 rd 0110011",            "sltu {rd}, {rs1}, {rs2}",    ALU,    register(Op.LESS_UNSIGNED));
        row("0000000 rs2 rs1 100 rd 0110011",            "xor {rd}, {rs1}, {rs2}",     ALU,    register(Op.XOR));
        row("0000000 rs2 rs1 101 rd 0110011",            "srl {rd}, {rs1}, {rs2}",     ALU,    register(Op.SHIFT_RIGHT));
        row("0100000 rs2 rs1 101 rd 0110011",            "sra {rd}, {rs1}, {rs2}",     ALU,    register(Op.SHIFT_RIGHT_SIGNED));
        row("0000000 rs2 rs1 110 rd 0110011",            "or {rd}, {rs1}, {rs2}",      ALU,    register(Op.OR));
        row("0000000 rs2 rs1 111 rd 0110011",            "and {rd}, {rs1}, {rs2}",     ALU,    register(Op.AND));
    }

    private void system() {
        row("---- uimm[7:0] ----- 000 ----- 0001111",    "fence {ordering}",           SYSTEM, Semantics::fence);
        row("1000 0011 0011 ----- 000 ----- 0001111",    "fence.tso",                  SYSTEM, Semantics::fence);
        row("------------ ----- 001 ----- 0001111",      "fence.i",                    SYSTEM, Semantics::fence);
        row("000000000000 00000 000 00000 1110011",      "ecall",                      SYSTEM, system(Hart::environmentCall));
        row("000000000001 00000 000 00000 1110011",      "ebreak",                     SYSTEM, system(Hart::breakpoint));
        row("001100000010 00000 000 00000 1110011",      "mret",                  TRAP_RETURN, system(Hart::returnFromTrap));
        row("000100000101 00000 000 00000 1110011",      "wfi",                        SYSTEM, system(Hart::waitForInterrupt));
        row("csr rs1 001 rd 1110011",                    "csrrw {rd}, {csr}, {rs1}",   CSR,    csr(CsrOperation.WRITE));
        row("csr rs1 010 rd 1110011",                    "csrrs {rd}, {csr}, {rs1}",   CSR,    csr(CsrOperation.SET));
        row("csr rs1 011 rd 1110011",                    "csrrc {rd}, {csr}, {rs1}",   CSR,    csr(CsrOperation.CLEAR));
        row("csr uimm[4:0] 101 rd 1110011",              "csrrwi {rd}, {csr}, {imm}",  CSR,    csr(CsrOperation.WRITE));
        row("csr uimm[4:0] 110 rd 1110011",              "csrrsi {rd}, {csr}, {imm}",  CSR,    csr(CsrOperation.SET));
        row("csr uimm[4:0] 111 rd 1110011",              "csrrci {rd}, {csr}, {imm}",  CSR,    csr(CsrOperation.CLEAR));
    }

    private void multiply() {
        row("0000001 rs2 rs1 000 rd 0110011", "mul {rd}, {rs1}, {rs2}",    MULTIPLY,      register(Op.MULTIPLY));
        row("0000001 rs2 rs1 001 rd 0110011", "mulh {rd}, {rs1}, {rs2}",   MULTIPLY_HIGH, register(Op.MULTIPLY_HIGH));
        row("0000001 rs2 rs1 010 rd 0110011", "mulhsu {rd}, {rs1}, {rs2}", MULTIPLY_HIGH, Semantics::multiplyHighMixed);
        row("0000001 rs2 rs1 011 rd 0110011", "mulhu {rd}, {rs1}, {rs2}",  MULTIPLY_HIGH, register(Op.MULTIPLY_HIGH_UNSIGNED));
        row("0000001 rs2 rs1 100 rd 0110011", "div {rd}, {rs1}, {rs2}",    DIVIDE,        s -> s.quotient(Intrinsic.DIVIDE));
        row("0000001 rs2 rs1 101 rd 0110011", "divu {rd}, {rs1}, {rs2}",   DIVIDE,        s -> s.quotient(Intrinsic.DIVIDE_UNSIGNED));
        row("0000001 rs2 rs1 110 rd 0110011", "rem {rd}, {rs1}, {rs2}",    DIVIDE,        s -> s.remainder(Intrinsic.DIVIDE));
        row("0000001 rs2 rs1 111 rd 0110011", "remu {rd}, {rs1}, {rs2}",   DIVIDE,        s -> s.remainder(Intrinsic.DIVIDE_UNSIGNED));
    }

    private void compressed() {
        row("000 nzuimm[5:4|9:6|2|3] rd' 00 rs1=2",            "c.addi4spn {rd}, sp, {imm}", ALU,    immediate(Op.ADD));
        row("010 uimm[5:3] rs1' uimm[2|6] rd' 00",             "c.lw {rd}, {imm}({rs1})",    LOAD,   load(4, true));
        row("110 uimm[5:3] rs1' uimm[2|6] rs2' 00",            "c.sw {rs2}, {imm}({rs1})",   STORE,  store(4));

        row("000 imm[5] rd/rs1 imm[4:0] 01",                   "c.addi {rd}, {imm}",         ALU,    immediate(Op.ADD));
        row("001 imm[11|4|9:8|10|6|7|3:1|5] 01 rd=1",          "c.jal {target}",             BRANCH, Semantics::jal);
        row("010 imm[5] rd imm[4:0] 01",                       "c.li {rd}, {imm}",           ALU,    immediate(Op.ADD));
        row("011 nzimm[9] 00010 nzimm[4|6|8:7|5] 01 rd=2 rs1=2", "c.addi16sp sp, {imm}",     ALU,    immediate(Op.ADD));
        row("011 nzimm[17] rd nzimm[16:12] 01",                "c.lui {rd}, {upper}",        ALU,    immediate(Op.ADD));
        row("100 0 00 rd'/rs1' uimm[4:0] 01",                  "c.srli {rd}, {hex}",         ALU,    immediate(Op.SHIFT_RIGHT));
        row("100 0 01 rd'/rs1' uimm[4:0] 01",                  "c.srai {rd}, {hex}",         ALU,    immediate(Op.SHIFT_RIGHT_SIGNED));
        row("100 imm[5] 10 rd'/rs1' imm[4:0] 01",              "c.andi {rd}, {imm}",         ALU,    immediate(Op.AND));
        row("100 0 11 rd'/rs1' 00 rs2' 01",                    "c.sub {rd}, {rs2}",          ALU,    register(Op.SUB));
        row("100 0 11 rd'/rs1' 01 rs2' 01",                    "c.xor {rd}, {rs2}",          ALU,    register(Op.XOR));
        row("100 0 11 rd'/rs1' 10 rs2' 01",                    "c.or {rd}, {rs2}",           ALU,    register(Op.OR));
        row("100 0 11 rd'/rs1' 11 rs2' 01",                    "c.and {rd}, {rs2}",          ALU,    register(Op.AND));
        row("101 imm[11|4|9:8|10|6|7|3:1|5] 01",               "c.j {target}",               BRANCH, Semantics::jal);
        row("110 imm[8|4:3] rs1' imm[7:6|2:1|5] 01",           "c.beqz {rs1}, {target}",     BRANCH, branch(Op.EQUAL));
        row("111 imm[8|4:3] rs1' imm[7:6|2:1|5] 01",           "c.bnez {rs1}, {target}",     BRANCH, branch(Op.NOT_EQUAL));

        row("000 0 rd/rs1 uimm[4:0] 10",                       "c.slli {rd}, {hex}",         ALU,    immediate(Op.SHIFT_LEFT));
        row("010 uimm[5] nzrd uimm[4:2|7:6] 10 rs1=2",         "c.lwsp {rd}, {imm}(sp)",     LOAD,   load(4, true));
        row("100 0 nzrs1 00000 10",                            "c.jr {rs1}",                 BRANCH, Semantics::jalr);
        row("100 0 rd rs2 10",                                 "c.mv {rd}, {rs2}",           ALU,    register(Op.ADD));
        row("100 1 00000 00000 10",                            "c.ebreak",                   SYSTEM, system(Hart::breakpoint));
        row("100 1 rs1 00000 10 rd=1",                         "c.jalr {rs1}",               BRANCH, Semantics::jalr);
        row("100 1 rd/rs1 rs2 10",                             "c.add {rd}, {rs2}",          ALU,    register(Op.ADD));
        row("110 uimm[5:2|7:6] rs2 10 rs1=2",                  "c.swsp {rs2}, {imm}(sp)",    STORE,  store(4));
    }
    // spotless:on

    private void row(String layout, String syntax, Timing timing, Consumer<Semantics> meaning) {
        rows.add(new Row(new Layout(layout), syntax, timing, meaning));
    }

    private static Consumer<Semantics> register(Op op) {
        return semantics -> semantics.register(op);
    }

    private static Consumer<Semantics> immediate(Op op) {
        return semantics -> semantics.immediate(op);
    }

    private static Consumer<Semantics> branch(Op comparison) {
        return semantics -> semantics.branch(comparison);
    }

    private static Consumer<Semantics> load(int size, boolean signed) {
        return semantics -> semantics.load(size, signed);
    }

    private static Consumer<Semantics> store(int size) {
        return semantics -> semantics.store(size);
    }

    private static Consumer<Semantics> csr(CsrOperation operation) {
        return semantics -> semantics.csr(operation);
    }

    private static Consumer<Semantics> system(Function<Hart, Effect.Flow> action) {
        return semantics -> semantics.system(action);
    }
}
