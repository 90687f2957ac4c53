package hirtos.emu.core.x86;

/** An XMM register. */
record Vector(int number) implements Operand {
    Vector next() {
        return new Vector(number + 1);
    }
}
