package hirtos.emu.core.ir;

/** Builds operations in their simplest form, so that a meaning need not single out its trivial cases. */
final class Folding {
    private Folding() {}

    static Expr fold(Op op, Expr left, Expr right) {
        if (right instanceof Expr.Const b) {
            return left instanceof Expr.Const a ? Expr.of(op.apply(a.value(), b.value())) : withConstant(op, left, b);
        }
        if (left instanceof Expr.Const && op.commutes()) {
            return fold(op, right, left);
        }
        if (left instanceof Expr.Binary inner) {
            boolean undoes = (op == Op.SUB && inner.op() == Op.ADD) || (op == Op.ADD && inner.op() == Op.SUB);
            if (undoes && inner.right().equals(right)) {
                return inner.left();
            }
            if (op == Op.AND && isStrict(inner, right)) {
                return fold(inner.op().negated(), /* left= */ inner.right(), /* right= */ inner.left());
            }
        }
        return new Expr.Binary(op, left, right);
    }

    /** Whether the two say "at least, and not equal". */
    private static boolean isStrict(Expr.Binary order, Expr other) {
        return (order.op() == Op.AT_LEAST || order.op() == Op.AT_LEAST_UNSIGNED)
                && other.equals(fold(Op.NOT_EQUAL, order.left(), order.right()));
    }

    private static Expr withConstant(Op op, Expr left, Expr.Const right) {
        int value = right.value();
        if (op == Op.SUB) {
            return left.plus(-value);
        }
        if (left instanceof Expr.Binary inner) {
            boolean equality = op == Op.EQUAL || op == Op.NOT_EQUAL;
            if (inner.op() == Op.ADD && inner.right() instanceof Expr.Const c && (op == Op.ADD || equality)) {
                return fold(op, inner.left(), Expr.of(equality ? value - c.value() : value + c.value()));
            }
            if (equality && value == 0 && (inner.op() == Op.SUB || inner.op() == Op.XOR)) {
                return fold(op, inner.left(), inner.right());
            }
            if (inner.op().isComparison() && op == Op.AND) {
                return (value & 1) == 0 ? Expr.of(0) : inner;
            }
            if (inner.op().isComparison() && op == Op.EQUAL && value == 0) {
                return fold(inner.op().negated(), inner.left(), inner.right());
            }
        }
        boolean changesNothing = switch (op) {
            case ADD, OR, XOR, SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED, ROTATE_RIGHT -> value == 0;
            case AND -> value == -1;
            default -> false;
        };
        return changesNothing ? left : new Expr.Binary(op, left, right);
    }
}
