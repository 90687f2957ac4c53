package hirtos.emu.core.engine;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SWAP;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes {@link Region#run}: the control flow between instructions, and the fuel. Costs are not subtracted as they
 * arise but carried along as constants, and settled only where paths with different totals meet.
 */
final class RegionEmitter {
    /** How the code at a label expects to be reached. */
    private static final class Meeting {
        final Label label = new Label();
        long unpaid;
        long held;
    }

    final List<Region.Exit> exits = new ArrayList<>();

    /** The targets of direct calls, which the class keeps in fields. */
    final List<Site> callees = new ArrayList<>();

    private final Plan plan;

    private final SupersededWrites superseded;
    private final String owner;
    private final Bytecode code;
    private final ValueEmitter values;
    private final MemoryEmitter memory;
    private final Map<Node, Meeting> meetings = new HashMap<>();
    private final List<Label> exitLabels = new ArrayList<>();
    private final Label dispatch = new Label();
    private final Label finish = new Label();
    private long unpaid;

    /** The exit that hands the current instruction back, once something has needed it. */
    private @Nullable Label handBack;

    RegionEmitter(Plan plan, String owner, MethodVisitor out, Constants constants, long ramOrigin) {
        AccessChecks.place(plan);
        FlagFlow.rewrite(plan, false);
        this.superseded = new SupersededWrites(plan);
        this.plan = plan;
        this.owner = owner;
        int[] locals = new int[Expr.Slot.COUNT];
        this.code = new Bytecode(out, owner, assignLocals(plan, locals));
        this.values = new ValueEmitter(code, constants, locals);
        this.memory = new MemoryEmitter(code, values, ramOrigin);
    }

    /** Gives each slot that is used a local, and says how many int locals that makes. */
    private static int assignLocals(Plan plan, int[] locals) {
        BitSet used = new BitSet();
        for (Node node : plan.nodes()) {
            for (List<? extends Stmt> statements : List.of(node.body, node.beforeNext)) {
                for (Stmt stmt : statements) {
                    used.or(BitSet.valueOf(new long[] {stmt.reads()}));
                    Expr.Slot destination = stmt.destination();
                    if (destination != null && !destination.isBulk()) {
                        used.set(destination.index());
                    }
                }
            }
        }
        locals[ValueEmitter.SCRATCH.index()] = Bytecode.SCRATCH;
        int count = 1;
        for (int slot = used.nextSetBit(0); slot >= 0; slot = used.nextSetBit(slot + 1)) {
            locals[slot] = Bytecode.SCRATCH + count++;
        }
        return count;
    }

    void emit() {
        prologue();
        for (Node node : plan.nodes()) {
            if (!node.continuesBlock()) {
                Meeting meeting = Objects.requireNonNull(meetings.get(node));
                code.place(meeting.label);
                unpaid = meeting.unpaid;
                values.held = meeting.held;
            }
            handBack = null;
            if (node.entry) {
                code.out.visitVarInsn(LLOAD, Bytecode.FUEL);
                code.pushLong(Fuel.needed(node.reach));
                code.op(LCMP);
                code.out.visitJumpInsn(IFLT, handBack(node));
            }
            instruction(node);
        }
        epilogue();
    }

    private void prologue() {
        Label allowed = new Label();
        Label refused = new Label();
        code.out.visitVarInsn(ILOAD, Bytecode.DEPTH);
        code.out.visitJumpInsn(IFLT, refused);
        compareWithExecutable("executableStart", plan.outline().range.start());
        code.out.visitJumpInsn(Opcodes.IFGT, refused);
        compareWithExecutable("executableEnd", plan.outline().range.end());
        code.out.visitJumpInsn(IFGE, allowed);
        code.out.visitLabel(refused);
        code.out.visitFrame(F_SAME, 0, null, 0, null);
        returnFuel();
        code.out.visitLabel(allowed);
        code.out.visitFrame(F_SAME, 0, null, 0, null);
        code.initialiseLocals(plan.nodes().stream().anyMatch(node -> SlotUse.usesBulk(node.body)));

        List<Node> entries = new ArrayList<>();
        List<Label> doors = new ArrayList<>();
        for (Node node : plan.nodes()) {
            if (node.entry) {
                Meeting meeting = new Meeting();
                meeting.held = SlotUse.preloaded(plan, node);
                meetings.put(node, meeting);
                if (node.site.context == 0) {
                    entries.add(node);
                    doors.add(meeting.held == 0 ? meeting.label : new Label());
                }
            }
        }
        code.place(dispatch);
        code.out.visitVarInsn(ILOAD, Bytecode.ENTRY);
        code.out.visitTableSwitchInsn(0, doors.size() - 1, finish, doors.toArray(new Label[0]));
        for (int i = 0; i < doors.size(); i++) {
            if (meeting(entries.get(i)).held != 0) {
                code.place(doors.get(i));
                values.held = 0;
                code.out.visitJumpInsn(GOTO, arriveAt(entries.get(i)));
            }
        }
    }

    private void compareWithExecutable(String bound, long address) {
        code.field(GETFIELD, bound, "J");
        code.pushLong(address);
        code.op(LCMP);
    }

    private void epilogue() {
        Label leave = new Label();
        for (int i = 0; i < exitLabels.size(); i++) {
            code.place(exitLabels.get(i));
            code.push(i);
            code.out.visitVarInsn(ISTORE, Bytecode.ENTRY);
            code.out.visitJumpInsn(GOTO, leave);
        }
        code.place(leave);
        code.out.visitVarInsn(ALOAD, Bytecode.THIS);
        code.out.visitVarInsn(ILOAD, Bytecode.ENTRY);
        code.out.visitVarInsn(ALOAD, Bytecode.WORKSPACE);
        code.out.visitVarInsn(LLOAD, Bytecode.FUEL);
        callRegion("leave", "(IL" + Bytecode.WORKSPACE_TYPE + ";J)J");
        code.op(LRETURN);
        code.place(finish);
        returnFuel();
    }

    private void instruction(Node node) {
        long after = unpaid + Fuel.cost(node.instruction.cycles(), 1);
        Label skipped = null;
        long heldIfSkipped = -1;
        for (int i = 0; i < node.body.size(); i++) {
            Stmt stmt = node.body.get(i);
            if (stmt instanceof Stmt.Guard guard) {
                skipped = skipped == null ? new Label() : skipped;
                values.jumpIf(guard.condition(), false, skipped);
                heldIfSkipped &= values.held;
            } else if (stmt instanceof Stmt.Jump jump) {
                unpaid = after + Fuel.cost(jump.cycles(), 0);
                jump(node, jump);
            } else {
                statement(node, i);
            }
        }
        if (skipped != null) {
            code.place(skipped);
            values.held = heldIfSkipped;
        }
        if (node.fallsThrough()) {
            unpaid = after;
            for (Stmt.Assign flag : node.beforeNext) {
                values.push(flag.value());
                values.assign(flag.slot(), true);
            }
            goOn(node);
        }
    }

    private void statement(Node node, int index) {
        Stmt stmt = node.body.get(index);
        if (stmt instanceof Stmt.Assign assign) {
            values.push(assign.value());
            values.assign(assign.slot(), !superseded.contains(node, index));
        } else if (stmt instanceof Stmt.MemoryAccess access) {
            memory.emit(access, node.cover(index), () -> handBack(node));
            if (access instanceof Stmt.Load load) {
                values.assign(load.slot(), !superseded.contains(node, index));
            }
        } else if (stmt instanceof Stmt.Operate operate) {
            values.operate(operate.operation());
        } else if (stmt instanceof Stmt.Wait wait) {
            code.out.visitVarInsn(LLOAD, Bytecode.FUEL);
            values.pushLong(wait.cycles(), false);
            code.pushLong(Fuel.cost(1, 0));
            code.op(Opcodes.LMUL);
            code.op(LSUB);
            code.out.visitVarInsn(LSTORE, Bytecode.FUEL);
        } else if (stmt instanceof Stmt.PerformIf test && node.mayLeaveAt(index)) {
            values.jumpIf(test.condition(), true, handBack(node));
        }
    }

    private void goOn(Node node) {
        if (node.next == null) {
            Site next = node.decoded.next;
            code.out.visitJumpInsn(GOTO, exit(next, false, node.owedAfter));
        } else if (!node.next.continuesBlock()) {
            Label label = arriveAt(node.next);
            if (node.next.index != node.index + 1) {
                code.out.visitJumpInsn(GOTO, label);
            }
        }
    }

    private void jump(Node node, Stmt.Jump jump) {
        if (node.taken != null) {
            code.out.visitJumpInsn(GOTO, arriveAt(node.taken));
            return;
        }
        if (node.target != null && node.leavesForKnownTarget()) {
            code.out.visitJumpInsn(GOTO, exit(node.target, false, node.owedAfter));
            return;
        }
        code.out.visitVarInsn(ALOAD, Bytecode.WORKSPACE);
        values.push(jump.target());
        code.field(PUTFIELD, "pc", "I");
        settle(0);
        switch (jump.kind()) {
            case RETURN -> returnFuel();
            case CALL -> call(node);
            case BRANCH -> {
                lookUpTarget("entryAt", "I");
                code.out.visitVarInsn(ISTORE, Bytecode.ENTRY);
                code.out.visitJumpInsn(GOTO, dispatch);
            }
        }
    }

    /** A guest call is a JVM call. If the callee comes back anywhere but to the next instruction, so do we. */
    private void call(Node node) {
        if (node.target == null) {
            lookUpTarget("find", "L" + Bytecode.SITE_TYPE + ";");
        } else {
            code.out.visitVarInsn(ALOAD, Bytecode.THIS);
            code.out.visitFieldInsn(GETFIELD, owner, "callee" + callees.size(), "L" + Bytecode.SITE_TYPE + ";");
            callees.add(node.target);
        }
        code.op(DUP);
        code.out.visitFieldInsn(GETFIELD, Bytecode.SITE_TYPE, "region", "L" + Bytecode.REGION_TYPE + ";");
        code.op(SWAP);
        code.out.visitFieldInsn(GETFIELD, Bytecode.SITE_TYPE, "entry", "I");
        code.out.visitVarInsn(ALOAD, Bytecode.WORKSPACE);
        code.op(SWAP);
        code.out.visitVarInsn(LLOAD, Bytecode.FUEL);
        code.out.visitVarInsn(ILOAD, Bytecode.DEPTH);
        code.push(1);
        code.op(ISUB);
        callRegion("run", Bytecode.RUN);
        if (node.next == null || node.next.site.context != 0 || node.next.site.pc == Region.LEFT) {
            code.op(LRETURN);
            return;
        }
        code.out.visitVarInsn(LSTORE, Bytecode.FUEL);
        code.field(GETFIELD, "pc", "I");
        code.push(node.next.site.pc);
        code.out.visitJumpInsn(Opcodes.IF_ICMPNE, finish);
        values.held = 0;
        code.out.visitJumpInsn(GOTO, arriveAt(node.next));
    }

    /** Brings the fuel and the locals to what the code at {@code node} expects, and gives its label. */
    private Label arriveAt(Node node) {
        Meeting meeting = meeting(node);
        settle(meeting.unpaid);
        if (node.entry) {
            values.hold(meeting.held);
        } else {
            meeting.held &= values.held;
        }
        return meeting.label;
    }

    /** The first path to reach a node that is not an entry sets the terms for the others. */
    private Meeting meeting(Node node) {
        return meetings.computeIfAbsent(node, first -> {
            Meeting meeting = new Meeting();
            meeting.unpaid = unpaid;
            meeting.held = values.held;
            return meeting;
        });
    }

    private void settle(long remaining) {
        if (unpaid != remaining) {
            code.out.visitVarInsn(LLOAD, Bytecode.FUEL);
            code.pushLong(unpaid - remaining);
            code.op(LSUB);
            code.out.visitVarInsn(LSTORE, Bytecode.FUEL);
            unpaid = remaining;
        }
    }

    private Label handBack(Node node) {
        if (handBack == null) {
            handBack = exit(node.site, true, node.owedBefore);
        }
        return handBack;
    }

    private Label exit(Site site, boolean declined, List<Stmt.Assign> owed) {
        Label label = new Label();
        exits.add(new Region.Exit(site, unpaid, declined, owed));
        exitLabels.add(label);
        return label;
    }

    private void lookUpTarget(String method, String result) {
        code.out.visitVarInsn(ALOAD, Bytecode.THIS);
        code.out.visitVarInsn(ALOAD, Bytecode.WORKSPACE);
        callRegion(method, "(L" + Bytecode.WORKSPACE_TYPE + ";)" + result);
    }

    private void callRegion(String method, String descriptor) {
        code.out.visitMethodInsn(INVOKEVIRTUAL, Bytecode.REGION_TYPE, method, descriptor, false);
    }

    private void returnFuel() {
        code.out.visitVarInsn(LLOAD, Bytecode.FUEL);
        code.op(LRETURN);
    }
}
