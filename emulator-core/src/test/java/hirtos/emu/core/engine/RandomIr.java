package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Programs for a {@link Toy} that never end, with shapes of IR that no real instruction has yet. */
final class RandomIr {
    private static final int LENGTH = 120;
    private static final Expr.Slot LINK = new Expr.Slot(31);
    private static final int[] EDGES = {0, 1, -1, 2, 3, 16, 24, 31, 32, 0xFF, 0xFFFF, Integer.MIN_VALUE};
    private static final Helper IN_JAVA = (a, b) -> (a * 31) ^ Integer.bitCount(b);

    private final SplittableRandom random;
    private final List<Expr> temporaries = new ArrayList<>();
    private int focus;

    RandomIr(long seed) {
        random = new SplittableRandom(seed);
    }

    List<Instruction> program() {
        List<Instruction> program = new ArrayList<>();
        for (int i = 0; i < LENGTH - 1; i++) {
            focus = i % 12 == 0 ? random.nextInt(26) : focus;
            program.add(instruction(i));
        }
        Ir again = new Ir();
        again.set(new Expr.Slot(0), new Expr.Slot(0).plus(0x9E37_79B1));
        again.jump(Stmt.Jump.Kind.BRANCH, Expr.of(Toy.addressOf(0)), 0);
        program.add(again.finish(4, 1, 0));
        return program;
    }

    private Instruction instruction(int number) {
        Ir ir = new Ir();
        temporaries.clear();
        int kind = random.nextInt(20);
        if (kind < 3 || random.nextInt(6) == 0) {
            ir.onlyIf(value(2).apply(Op.LESS, new Expr.Slot(0)));
        }
        if (kind < 3) {
            jump(ir, number);
            return ir.finish(4, 1, 0);
        }
        for (int i = random.nextInt(3); i > 0; i--) {
            temporaries.add(ir.let(value(2)));
        }
        for (int i = kind < 9 ? random.nextInt(1, 4) : 0; i > 0; i--) {
            access(ir, kind < 6);
        }
        for (int i = random.nextInt(1, 4); i > 0; i--) {
            ir.set(slot(), value(random.nextInt(5)));
        }
        if (kind == 19) {
            ir.waitFor(value(1).and(0xFFF), 0xFFF);
        }
        return ir.finish(4, random.nextInt(1, 3), 0);
    }

    /** A jump backwards stirs the register that guards test, so that no loop keeps the program to itself. */
    private void jump(Ir ir, int number) {
        Expr ahead = Expr.of(Toy.addressOf(Math.min(LENGTH - 1, number + random.nextInt(1, 8))));
        switch (random.nextInt(6)) {
            case 0 -> {
                ir.set(LINK, Expr.of(Toy.addressOf(number + 1)));
                ir.jump(Stmt.Jump.Kind.CALL, ahead, 1);
            }
            case 1 -> {
                ir.onlyIf(LINK);
                Expr link = ir.let(LINK);
                ir.set(LINK, Expr.of(0));
                ir.jump(Stmt.Jump.Kind.RETURN, link, 0);
            }
            case 2, 3 -> {
                ir.set(
                        new Expr.Slot(0),
                        new Expr.Slot(0).apply(Op.MULTIPLY, 69069).plus(1));
                ir.jump(Stmt.Jump.Kind.BRANCH, Expr.of(Toy.addressOf(Math.max(0, number - random.nextInt(12)))), 2);
            }
            default -> ir.jump(Stmt.Jump.Kind.BRANCH, ahead, 2);
        }
    }

    /** A few are beyond the data, and fault. */
    private void access(Ir ir, boolean stores) {
        if (temporaries.isEmpty() || random.nextBoolean()) {
            temporaries.add(0, ir.let(value(1).and(0x3FF).plus((int) Toy.DATA.start())));
        }
        Expr address = temporaries.get(0).plus(random.nextInt(-8, 24));
        int size = 1 << random.nextInt(3);
        if (stores) {
            ir.store(address, size, value(2));
        } else {
            Expr.Slot loaded = ir.temporary();
            ir.load(loaded, address, size, random.nextBoolean());
            temporaries.add(loaded);
        }
    }

    /** Neighbouring instructions favour the same few registers. */
    private Expr.Slot slot() {
        return new Expr.Slot(
                switch (random.nextInt(10)) {
                    case 0, 1 -> Expr.Slot.FIRST_FLAG + random.nextInt(4);
                    case 2 -> Expr.Slot.FIRST_BULK + random.nextInt(4);
                    case 3, 4 -> random.nextInt(1, LINK.index());
                    default -> 1 + focus + random.nextInt(4);
                });
    }

    private Expr value(int depth) {
        int choice = random.nextInt(40);
        if (depth == 0 || choice < 6) {
            return leaf();
        } else if (choice < 12) {
            return Intrinsic.values()[choice - 6].of(value(depth - 1), value(depth - 1));
        } else if (choice == 12 && random.nextInt(8) == 0) {
            return IN_JAVA.of(value(depth - 1), value(depth - 1));
        }
        Op op = choice < 24 ? Op.values()[random.nextInt(Op.values().length)] : Op.values()[choice % 9];
        return value(depth - 1).apply(op, value(depth - 1));
    }

    private Expr leaf() {
        return switch (random.nextInt(8)) {
            case 0 -> Expr.of(EDGES[random.nextInt(EDGES.length)]);
            case 1 -> random.nextBoolean() ? Expr.of(random.nextInt()) : new Expr.Slot(0);
            case 2, 3 -> temporaries.isEmpty() ? slot() : temporaries.get(random.nextInt(temporaries.size()));
            default -> slot();
        };
    }
}
