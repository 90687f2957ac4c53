package hirtos.emu.core.x86;

import org.jspecify.annotations.Nullable;

/** The memory at {@code base + (index << shift) + displacement}. */
public record Address(Register base, @Nullable Register index, int shift, int displacement) implements Operand {}
