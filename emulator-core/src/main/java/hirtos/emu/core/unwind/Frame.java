package hirtos.emu.core.unwind;

import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.SourceLine;
import java.util.Optional;

/**
 * One line of a backtrace.
 *
 * @param function empty if nothing names it
 * @param scope its variables, if the compiler described them
 * @param state shared by a real function and those inlined in it
 */
public record Frame(String function, Optional<SourceLine> line, Optional<Scope> scope, Activation state) {
    public boolean isInlined() {
        return scope.filter(Scope::isInlined).isPresent();
    }
}
