package hirtos.emu.core.debuginfo;

import java.util.Optional;

/**
 * One place into which a function was inlined.
 *
 * @param name with its namespaces and classes, in C++
 * @param symbol what the symbol table calls the function, or would if it had code of its own
 */
public record InlinedCopy(String name, String symbol, Optional<SourceLine> declaredAt, int entryPoint) {}
