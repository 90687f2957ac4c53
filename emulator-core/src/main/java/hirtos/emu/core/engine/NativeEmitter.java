package hirtos.emu.core.engine;

import static hirtos.emu.core.x86.Opcode.WIDE;
import static hirtos.emu.core.x86.Register.RAX;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.x86.Address;
import hirtos.emu.core.x86.Allocation;
import hirtos.emu.core.x86.Assembler;
import hirtos.emu.core.x86.BulkStatements;
import hirtos.emu.core.x86.CodeSpace;
import hirtos.emu.core.x86.Condition;
import hirtos.emu.core.x86.Frame;
import hirtos.emu.core.x86.Homes;
import hirtos.emu.core.x86.Label;
import hirtos.emu.core.x86.Opcode;
import hirtos.emu.core.x86.Register;
import hirtos.emu.core.x86.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Writes a region as machine code: the control flow between instructions, and the fuel, as {@link RegionEmitter} does. */
final class NativeEmitter {
    private final Plan plan;
    private final CodeSpace space;
    private final Assembler out;
    private final Homes homes;
    private final Values values;
    private final BulkStatements bulk;

    private final NativeAccesses accesses;
    private final IntPredicate mayLeave = this::mayLeaveAt;

    private final RegisterChoice registers;

    /** For each node that is jumped to. The first path to reach one sets the terms for the others. */
    private final @Nullable NativeEntry[] meetings;

    private Node current;
    private long unpaid;

    /** The exit that hands the current instruction back, once something has needed it. */
    private @Nullable Label handBack;

    NativeEmitter(Plan plan, CodeSpace space, Homes homes, int[] slots) {
        AccessChecks.place(plan);
        FlagFlow.rewrite(plan, true);
        this.current = plan.nodes().get(0);
        this.plan = plan;
        this.space = space;
        this.homes = homes;
        this.out = space.begin();
        this.values = new Values(out, space, homes);
        this.bulk = new BulkStatements(out, space, homes, values, slots);
        this.accesses = new NativeAccesses(out, values, homes);
        this.registers = new RegisterChoice(plan);
        this.meetings = new NativeEntry[plan.nodes().size()];
    }

    /** Adds the code to the space, and gives its entries. */
    NativeEntry[] emit() {
        NativeEntry[] entries = new NativeEntry[plan.outline().entries.size()];
        int count = 0;
        for (Node node : plan.nodes()) {
            current = node;
            handBack = null;
            if (!node.continuesBlock()) {
                NativeEntry meeting = meeting(node, space.usual);
                out.place(meeting.label());
                unpaid = meeting.unpaid();
                homes.expect(meeting.allocation());
                accesses.forget();
            }
            if (node.entry) {
                withFuel(out, Opcode.CMP, Fuel.needed(node.reach));
                out.jumpIf(Condition.LESS, handBack(node));
                if (node.site.context == 0) {
                    entries[count++] = meeting(node, space.usual);
                }
            }
            chooseRegisters(node);
            instruction(node);
            node.reset();
        }
        space.add(out);
        return entries;
    }

    private void chooseRegisters(Node node) {
        Allocation chosen = registers.forInstruction(node, homes.allocation(), homes.held());
        if (chosen.slots() != homes.allocation().slots()) {
            homes.change(out, chosen);
            handBack = null;
        }
        homes.soil(registers.written(node));
    }

    private boolean mayLeaveAt(int statement) {
        return current.mayLeaveAt(statement);
    }

    /** Compares the fuel with an amount, or takes the amount from it. */
    static void withFuel(Assembler out, int opcode, long amount) {
        if (amount == (int) amount) {
            out.arithmetic(WIDE + opcode, Frame.FUEL, (int) amount);
        } else {
            out.moveWide(Register.RCX, amount);
            out.op(WIDE + opcode, Frame.FUEL, Register.RCX);
        }
    }

    private void instruction(Node node) {
        List<Stmt> body = node.body;
        long after = unpaid + Fuel.cost(node.instruction.cycles(), 1);
        Label skipped = null;
        Allocation ifSkipped = homes.allocation();
        for (int i = 0, done = 1; i < body.size(); i += done) {
            done = 1;
            Stmt stmt = body.get(i);
            boolean needed = homes.prepare(body, i, mayLeave);
            Stmt last = i == body.size() - 2 && skipped == null ? body.get(i + 1) : null;
            if (stmt instanceof Stmt.Guard guard
                    && last instanceof Stmt.Jump jump
                    && node.target != null
                    && jump.kind() == Stmt.Jump.Kind.BRANCH) {
                after = branch(node, guard.condition(), after, Fuel.cost(jump.cycles(), 0));
                break;
            } else if (stmt instanceof Stmt.Guard guard
                    && i == 0
                    && last instanceof Stmt.Assign assign
                    && isCheap(assign.value())) {
                values.assignIf(guard.condition(), assign.slot(), assign.value());
                break;
            } else if (stmt instanceof Stmt.Guard guard) {
                skipped = skipped == null ? new Label() : skipped;
                out.jumpIf(values.test(guard.condition()).negated(), skipped);
            } else if (stmt instanceof Stmt.Jump jump) {
                unpaid = after + Fuel.cost(jump.cycles(), 0);
                jump(node, jump);
            } else if (stmt instanceof Stmt.Summary summary) {
                done += summary.statements();
                bulk.take(summary.shortcut(), body.subList(i + 1, i + done));
            } else if (stmt instanceof Stmt.Assign assign && assign.slot().isFlag()) {
                done = flags(body, i);
            } else if (i + 1 < body.size() && pair(node, i)) {
                done = 2;
            } else if (needed || !(stmt instanceof Stmt.Assign)) {
                statement(node, i);
            }
        }
        if (skipped != null) {
            out.place(skipped);
            homes.expect(ifSkipped);
            accesses.forget();
        }
        if (node.fallsThrough()) {
            unpaid = after;
            values.assignFlags(node.beforeNext);
            goOn(node);
        }
    }

    /** Whether working it out for nothing costs less than the host's mispredicting a branch round it. */
    private static boolean isCheap(Expr value) {
        return value instanceof Expr.Binary binary
                ? isCheap(binary.left()) && isCheap(binary.right())
                : !(value instanceof Expr.Call);
    }

    /** Sets the flags that some statements in a row do, as long as none reads a flag, and says how many that was. */
    private int flags(List<Stmt> statements, int first) {
        List<Stmt.Assign> flags = new ArrayList<>();
        for (Stmt stmt : statements.subList(first, statements.size())) {
            if (!(stmt instanceof Stmt.Assign assign && assign.slot().isFlag())) {
                break;
            }
            flags.add(assign);
            if (stmt.reads() >>> Expr.Slot.FIRST_FLAG != 0) {
                break;
            }
        }
        values.assignFlags(flags);
        return flags.size();
    }

    /** Does two statements as one if they move a doubleword of bulk slots, and says whether it did. */
    private boolean pair(Node node, int index) {
        Stmt low = node.body.get(index);
        if (low instanceof Stmt.Assign first) {
            return node.body.get(index + 1) instanceof Stmt.Assign second && bulk.assignPair(first, second);
        } else if (NativeAccesses.startsPair(node, index)) {
            accesses.movePair((Stmt.MemoryAccess) low, locate(node, index));
            return true;
        }
        return false;
    }

    private Address locate(Node node, int index) {
        Label refused = node.mayLeaveAt(index) ? handBack(node) : null;
        return accesses.locate((Stmt.MemoryAccess) node.body.get(index), node.cover(index), refused);
    }

    private void statement(Node node, int index) {
        Stmt stmt = node.body.get(index);
        if (stmt instanceof Stmt.Assign assign) {
            values.assign(assign.slot(), assign.value());
        } else if (stmt instanceof Stmt.Load load) {
            accesses.load(load, locate(node, index));
        } else if (stmt instanceof Stmt.Store store) {
            accesses.store(store, locate(node, index));
        } else if (stmt instanceof Stmt.Operate operate) {
            bulk.operate(operate);
        } else if (stmt instanceof Stmt.Wait wait) {
            values.compute(wait.cycles(), RAX);
            out.shift(WIDE + Opcode.SHL, RAX, Long.numberOfTrailingZeros(Fuel.cost(1, 0)));
            out.op(WIDE + Opcode.SUB, Frame.FUEL, RAX);
        } else if (stmt instanceof Stmt.PerformIf test && node.mayLeaveAt(index)) {
            out.jumpIf(values.test(test.condition()), handBack(node));
        }
    }

    /** Pays for the jump before the test, so that one instruction makes it. Gives what is unpaid if it is not taken. */
    private long branch(Node node, Expr condition, long after, long jumping) {
        unpaid = after + jumping;
        Label target = node.taken == null ? null : arriveAt(node.taken);
        Condition holds = values.test(condition);
        if (target != null) {
            out.jumpIf(holds, target);
        } else {
            Label exit = new Label();
            out.jumpIf(holds, exit);
            leaveAt(exit, Objects.requireNonNull(node.target), node.owedAfter);
        }
        return unpaid - jumping;
    }

    private void goOn(Node node) {
        if (node.next == null) {
            leaveFor(node.decoded.next, node.owedAfter);
        } else if (!node.next.continuesBlock()) {
            Label label = arriveAt(node.next);
            if (node.next.index != node.index + 1) {
                out.jump(label);
            }
        }
    }

    private void jump(Node node, Stmt.Jump jump) {
        if (node.taken != null) {
            out.jump(arriveAt(node.taken));
        } else if (node.target != null && node.leavesForKnownTarget()) {
            leaveFor(node.target, node.owedAfter);
        } else {
            settle(0);
            values.compute(jump.target(), RAX);
            homes.change(out, space.usual);
            switch (jump.kind()) {
                case RETURN -> out.op(Opcode.RET);
                case CALL -> call(node);
                case BRANCH -> space.jumpToTarget(out);
            }
        }
    }

    /** A guest call is a host call. If the callee comes back anywhere but to the next instruction, that is looked up. */
    private void call(Node node) {
        out.op(WIDE + Opcode.CMP, Register.RSP, Frame.STACK_LIMIT);
        out.jumpIf(Condition.BELOW, space.miss);
        if (node.target == null) {
            space.callTarget(out);
        } else {
            Label exit = new Label();
            out.call(exit);
            leaveAt(exit, node.target, List.of());
        }
        Site next = node.decoded.next;
        if (next.context != 0) {
            out.jump(space.lookUp);
            return;
        }
        out.arithmetic(Opcode.CMP, RAX, next.pc);
        out.jumpIf(Condition.NOT_EQUAL, space.lookUp);
        if (node.next == null) {
            leaveFor(next, List.of());
        } else {
            homes.expect(space.usual);
            Label label = arriveAt(node.next);
            if (node.fallsThrough() || node.next.index != node.index + 1) {
                out.jump(label);
            }
        }
    }

    /** Brings the fuel and the registers to what the code at {@code node} expects, and gives its label. */
    private Label arriveAt(Node node) {
        NativeEntry meeting = meeting(node, homes.allocation());
        settle(meeting.unpaid());
        homes.change(out, meeting.allocation());
        return meeting.label();
    }

    private NativeEntry meeting(Node node, Allocation arriving) {
        NativeEntry meeting = meetings[node.index];
        if (meeting == null) {
            meeting = node.entry
                    ? new NativeEntry(new Label(), 0, registers.forEntry(node, arriving, space.usual))
                    : new NativeEntry(new Label(), unpaid, arriving);
            meetings[node.index] = meeting;
        }
        return meeting;
    }

    private void settle(long remaining) {
        if (unpaid != remaining) {
            withFuel(out, Opcode.SUB, unpaid - remaining);
            unpaid = remaining;
        }
    }

    private Label handBack(Node node) {
        if (handBack == null) {
            handBack = new Label();
            writeExit(handBack, new Region.Exit(node.site, unpaid, true, node.owedBefore), NativeExit.FIXED);
        }
        return handBack;
    }

    private void leaveFor(Site site, List<Stmt.Assign> owed) {
        Label exit = new Label();
        out.jump(exit);
        leaveAt(exit, site, owed);
    }

    /** The jump to {@code label} has just been written. */
    private void leaveAt(Label label, Site site, List<Stmt.Assign> owed) {
        writeExit(label, new Region.Exit(site, unpaid, false, owed), out.position());
    }

    private void writeExit(Label label, Region.Exit exit, int jumpEnd) {
        out.aside(new Stub(space, label, new NativeExit(plan.outline().range, exit, homes.allocation(), jumpEnd)));
    }

    private record Stub(CodeSpace space, Label start, NativeExit exit) implements Assembler.Aside {
        @Override
        public void write(Assembler out) {
            out.place(start);
            space.request(out, exit);
        }
    }
}
