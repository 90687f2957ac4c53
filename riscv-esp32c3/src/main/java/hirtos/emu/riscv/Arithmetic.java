package hirtos.emu.riscv;

/** The M extension's operations that Java lacks. Java's own division already gives the overflow case's results. */
final class Arithmetic {
    private Arithmetic() {}

    static int mulhsu(int a, int b) {
        return (int) ((a * (b & 0xFFFF_FFFFL)) >> 32);
    }

    static int div(int a, int b) {
        return b == 0 ? -1 : a / b;
    }

    static int divu(int a, int b) {
        return b == 0 ? -1 : (int) ((a & 0xFFFF_FFFFL) / (b & 0xFFFF_FFFFL));
    }

    static int rem(int a, int b) {
        return b == 0 ? a : a % b;
    }

    static int remu(int a, int b) {
        return b == 0 ? a : (int) ((a & 0xFFFF_FFFFL) % (b & 0xFFFF_FFFFL));
    }
}
