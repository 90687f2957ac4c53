package hirtos.emu.arm.conformance;

import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.isa.Slots;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * An instruction, and the state of the whole core that it starts from.
 *
 * @param register the name of the system register that it reaches, or nothing
 * @param prelude eight bytes of code before the instruction, which run if the case starts there
 */
record SystemCase(Specimen specimen, Mode mode, String register, long prelude, Words start) {
    static final int PRELUDE_BYTES = 8;
    static final int BYTES = PRELUDE_BYTES + 8 + 4 * Field.SET.size();

    /** An HLT follows the instruction. That is UNDEFINED, even where an IT block's condition fails. */
    void writeTo(ByteBuffer cases) {
        long halt = specimen.isThumb() ? 0xBA80_BA80_BA80L : 0xE100_0070L;
        cases.putLong(prelude).putLong(Integer.toUnsignedLong(specimen.inMemory()) | halt << 8 * specimen.length());
        Field.SET.forEach(field -> cases.putInt(start.get(field)));
    }

    boolean passesCondition() {
        return Trial.passes(start.get(Field.SPSR_HYP), specimen.insn().condition());
    }

    boolean is(String mnemonics) {
        return Pattern.compile(mnemonics).matcher(specimen.text()).lookingAt();
    }

    boolean hcr(int anyOf) {
        return start.has(Field.HCR, anyOf);
    }

    /** Where the instruction leaves its results. */
    List<Field> written() {
        return IntStream.range(0, Slots.PC)
                .filter(number -> (specimen.insn().usage().writes >> number & 1) != 0)
                .mapToObj(number -> Field.of(mode, number))
                .toList();
    }

    @Override
    public String toString() {
        return specimen + " " + register + " in " + mode + "\n      from " + start.show(List.of(Field.PENDING)) + " "
                + start.show(Field.span(Field.FPEXC, Field.SPSR_HYP));
    }
}
