package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Stmt;
import java.util.List;

/**
 * What the engine and the pipeline need of an {@link Insn}.
 *
 * @param waits the cycles that it costs beyond the pipeline's share and its fetch
 * @param holdsAnywhere whether the same bytes mean just the same at every address
 */
public record Meaning(Usage usage, List<Stmt> body, int waits, boolean holdsAnywhere) {}
