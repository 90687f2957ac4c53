package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import org.jspecify.annotations.Nullable;

/** A place where execution has been or may go, with all that is cached about it. It outlives a rewrite of its code. */
final class Site {
    final int pc;
    final int context;

    /** The next site in the same bucket of the {@link CodeCache}. */
    @Nullable
    Site chain;

    /** Null until the site has been executed, and again when its code has changed. */
    @Nullable
    Decoded decoded;

    /** Where the instruction last jumped to. */
    Site target = this;

    /** The start of the function that first led here, as far as calls reveal it. */
    Site function = this;

    /** Whether a call or a return has led here, so that arriving from another region is no reason to merge them. */
    boolean callBoundary;

    /** Translated code that can be entered here, and the number of that entry. */
    Region region = Region.NONE;

    int entry;

    /** Whether some region holds it, as an entry or not. */
    boolean translated;

    /** Arrivals that better translation would have saved. */
    int heat;

    /** How often crossing to here has led to a try at merging. */
    byte merges;

    /** Above zero while it is worth asking whether a core that arrives here is in a {@linkplain SpinWaits wait}. */
    byte spinTries;

    /** Its node in the plan that is being made, if it has one. */
    @Nullable
    Node node;

    /** An instruction in both its forms. What the interpreter needs of it is copied here, to be close together. */
    static final class Decoded {
        final Instruction instruction;
        final Lowering.Result lowered;
        final long[] steps;
        final int length;
        final int cycles;
        final int jumpCycles;

        /** The site that follows it, and how many bytes decoding it read. */
        final Site next;

        final int extent;

        Decoded(Instruction instruction, Lowering.Result lowering, Site next, int extent) {
            Stmt.Jump jump = instruction.jump();
            this.instruction = instruction;
            this.steps = lowering.steps();
            this.lowered = lowering;
            this.length = instruction.length();
            this.cycles = instruction.cycles();
            this.jumpCycles = jump == null ? 0 : jump.cycles();
            this.next = next;
            this.extent = extent;
        }
    }

    Site(int pc, int context) {
        this.pc = pc;
        this.context = context;
    }

    int address() {
        return pc & ~1;
    }
}
