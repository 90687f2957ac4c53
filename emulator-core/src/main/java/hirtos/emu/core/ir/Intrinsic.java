package hirtos.emu.core.ir;

/** The helpers that hosts have instructions for. */
public enum Intrinsic implements Helper {
    /** Dividing by zero gives zero. */
    DIVIDE,
    DIVIDE_UNSIGNED,
    MINIMUM,
    MAXIMUM,

    /** These ignore their second operand. */
    LEADING_ZEROS,
    REVERSE_BYTES;

    @Override
    public int apply(int a, int b) {
        return switch (this) {
            case DIVIDE -> b == 0 ? 0 : a / b;
            case DIVIDE_UNSIGNED -> b == 0 ? 0 : (int) (Integer.toUnsignedLong(a) / Integer.toUnsignedLong(b));
            case MINIMUM -> Math.min(a, b);
            case MAXIMUM -> Math.max(a, b);
            case LEADING_ZEROS -> Integer.numberOfLeadingZeros(a);
            case REVERSE_BYTES -> Integer.reverseBytes(a);
        };
    }

    public Expr of(Expr value) {
        return of(value, Expr.of(0));
    }
}
