package hirtos.emu.core.x86;

/** An XMM register, or for a long instruction the YMM register that it is half of. */
record Vector(int number) implements Operand {
    Vector next() {
        return new Vector(number + 1);
    }
}
