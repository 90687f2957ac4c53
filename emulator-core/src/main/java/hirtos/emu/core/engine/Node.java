package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An instruction in a {@link Plan}: its place in the control flow, and what analysis has found out about it. */
final class Node {
    private static final AccessChecks.Cover[] NO_COVERS = {};

    final Site site;
    final boolean guarded;
    final Site.Decoded decoded;
    final Instruction instruction;
    final Stmt.@Nullable Jump jump;

    /** The target of a direct jump or call. */
    final @Nullable Site target;

    /** The next instruction in memory, if execution can get there from this one and it is in the region. */
    @Nullable
    Node next;

    /** The target of a direct branch, if it is in the region. */
    @Nullable
    Node taken;

    final List<Node> predecessors = new ArrayList<>(2);

    /** Position in {@link Plan#nodes()}. */
    int index = -1;

    boolean visited;

    /** Whether the region can be entered here. Fuel is checked at entries and nowhere else. */
    boolean entry;

    /** Whether it leads out of the region to code that has run. Such a way out may be hot, so it should owe no flags. */
    boolean goesOnInAnotherRegion;

    /** The most cycles that can pass from here to the next entry or exit. */
    int reach;

    /** The statements to translate, and some more for the way to {@link #next}. See {@link FlagFlow}. */
    List<Stmt> body;

    List<Stmt.Assign> beforeNext = List.of();

    /** The flags that an exit before the instruction, or after it, has still to work out. */
    List<Stmt.Assign> owedBefore = List.of();

    List<Stmt.Assign> owedAfter = List.of();

    /** For each statement of {@link #body} that may hand the instruction back, or is an access: its look-up. */
    AccessChecks.@Nullable Cover[] covers = NO_COVERS;

    Node(Site site, Site.Decoded decoded, CodeCache code) {
        this.guarded = decoded.lowered.guarded();
        this.site = site;
        this.decoded = decoded;
        this.instruction = decoded.instruction;
        this.body = instruction.body();
        this.jump = instruction.jump();
        this.target = jump != null && jump.target() instanceof Expr.Const pc ? code.site(pc.value(), 0) : null;
    }

    boolean isCall() {
        return jump != null && jump.kind() == Stmt.Jump.Kind.CALL;
    }

    /** Whether it is a direct branch out of the region. */
    boolean leavesForKnownTarget() {
        return jump != null && jump.kind() == Stmt.Jump.Kind.BRANCH && target != null && taken == null;
    }

    boolean fallsThrough() {
        return jump == null || guarded;
    }

    AccessChecks.Cover cover(int statement) {
        return Objects.requireNonNull(covers[statement]);
    }

    /** Whether a statement starts with a test that may hand the instruction back. */
    boolean mayLeaveAt(int statement) {
        AccessChecks.Cover cover = statement < covers.length ? covers[statement] : null;
        return cover != null && cover.isFirst();
    }

    /** Takes other statements, which have the same accesses and tests in the same order. */
    void rewrite(List<Stmt> statements) {
        AccessChecks.Cover[] moved = covers.length == 0 ? NO_COVERS : new AccessChecks.Cover[statements.size()];
        for (int from = 0, to = 0; from < covers.length; from++) {
            if (mayHaveCover(body.get(from))) {
                while (!mayHaveCover(statements.get(to))) {
                    to++;
                }
                moved[to++] = covers[from];
            }
        }
        body = statements;
        covers = moved;
    }

    private static boolean mayHaveCover(Stmt stmt) {
        return stmt instanceof Stmt.Load || stmt instanceof Stmt.Store || stmt instanceof Stmt.PerformIf;
    }

    /** Drops what translating it has added. */
    void reset() {
        body = instruction.body();
        beforeNext = List.of();
        owedBefore = List.of();
        owedAfter = List.of();
        covers = NO_COVERS;
    }

    /** Whether the only way here is straight on from the node before. */
    boolean continuesBlock() {
        return !entry
                && predecessors.size() == 1
                && predecessors.get(0).index == index - 1
                && predecessors.get(0).taken != this;
    }
}
