package hirtos.emu.riscv.esp32c3.rom;

import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** libgcc's complex product and quotient, which recover infinities and zeros as C's annex G.5.1 asks. */
final class ComplexFunctions {
    private record Complex(double re, double im) {
        boolean isLost() {
            return Double.isNaN(re) && Double.isNaN(im);
        }

        boolean isInfinite() {
            return Double.isInfinite(re) || Double.isInfinite(im);
        }

        boolean isFinite() {
            return Double.isFinite(re) && Double.isFinite(im);
        }

        Complex map(DoubleUnaryOperator change) {
            return new Complex(change.applyAsDouble(re), change.applyAsDouble(im));
        }

        /** Only the direction of an infinity, or a finite number with its NaNs made zeros. */
        Complex tamed() {
            return isInfinite()
                    ? map(part -> Math.copySign(Double.isInfinite(part) ? 1 : 0, part))
                    : map(part -> Double.isNaN(part) ? Math.copySign(0, part) : part);
        }

        Complex conjugate() {
            return new Complex(re, -im);
        }
    }

    private final boolean single;

    private ComplexFunctions(boolean single) {
        this.single = single;
    }

    static void declare(Library rom) {
        declareSingle(rom, "__mulsc3", 520, new ComplexFunctions(true)::multiply);
        declareSingle(rom, "__divsc3", 1200, new ComplexFunctions(true)::divide);
        declareDouble(rom, "__muldc3", 950, new ComplexFunctions(false)::multiply);
        declareDouble(rom, "__divdc3", 2250, new ComplexFunctions(false)::divide);
    }

    private static void declareSingle(Library rom, String name, int cycles, BinaryOperator<Complex> operation) {
        rom.function(name, cycles, c -> {
            Complex result =
                    operation.apply(new Complex(c.single(0), c.single(1)), new Complex(c.single(2), c.single(3)));
            c.hart.setX(Call.A0 + 1, Float.floatToIntBits((float) result.im));
            return Float.floatToIntBits((float) result.re);
        });
    }

    /** The result is too large for registers, so the first argument points to it. */
    private static void declareDouble(Library rom, String name, int cycles, BinaryOperator<Complex> operation) {
        rom.procedure(name, cycles, c -> {
            Complex result = operation.apply(new Complex(c.real(1), c.real(3)), new Complex(c.real(5), c.real(7)));
            c.setLong(c.arg(0), Double.doubleToLongBits(result.re));
            c.setLong(c.arg(0) + Double.BYTES, Double.doubleToLongBits(result.im));
        });
    }

    private Complex multiply(Complex z, Complex w) {
        Complex product = product(z, w);
        boolean infinite = z.isInfinite()
                || w.isInfinite()
                || z.map(part -> round(part * w.re)).isInfinite()
                || z.map(part -> round(part * w.im)).isInfinite();
        return product.isLost() && infinite
                ? product(z.tamed(), w.tamed()).map(part -> part * Double.POSITIVE_INFINITY)
                : product;
    }

    private Complex product(Complex z, Complex w) {
        return new Complex(round(z.re * w.re) - round(z.im * w.im), round(z.re * w.im) + round(z.im * w.re))
                .map(this::round);
    }

    /** By Smith's method, which scales by the divisor's larger part. */
    private Complex divide(Complex z, Complex w) {
        boolean steep = Math.abs(w.re) < Math.abs(w.im);
        double ratio = round(steep ? w.re / w.im : w.im / w.re);
        double scale = round(steep ? round(w.re * ratio) + w.im : round(w.im * ratio) + w.re);
        Complex quotient = product(z, steep ? new Complex(ratio, -1) : new Complex(1, -ratio))
                .map(part -> round(part / scale));
        if (!quotient.isLost()) {
            return quotient;
        } else if (w.re == 0 && w.im == 0) {
            return z.map(part -> part * Math.copySign(Double.POSITIVE_INFINITY, w.re));
        } else if (z.isInfinite() && w.isFinite()) {
            return product(z.tamed(), w.conjugate()).map(part -> part * Double.POSITIVE_INFINITY);
        }
        return w.isInfinite() && z.isFinite()
                ? product(z, w.tamed().conjugate()).map(part -> part * 0)
                : quotient;
    }

    private double round(double value) {
        return single ? (float) value : value;
    }
}
