package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.Opcode.WIDE;
import static hirtos.emu.core.x86.Register.RAX;
import static hirtos.emu.core.x86.Register.RCX;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Shortcut;
import hirtos.emu.core.ir.Stmt;
import java.util.List;

/** Writes the machine code for statements that work on the bulk slots. */
public final class BulkStatements {
    /** The host's MXCSR as the JVM keeps it, with no flag raised. */
    private static final int CLEAN_STATUS = 0x1F80;

    private static final int HOST_INEXACT = 0x20;
    private static final int HOST_OTHER_FLAGS = 0x1F;

    private final Assembler out;
    private final Values values;
    private final Homes homes;
    private final Vectors vectors;
    private final int[] slots;

    /** The code is fastest for the floating-point modes that {@code slots} have now. */
    public BulkStatements(Assembler out, CodeSpace space, Homes homes, Values values, int[] slots) {
        this.out = out;
        this.values = values;
        this.homes = homes;
        this.vectors = new Vectors(out, space, homes);
        this.slots = slots;
    }

    /** Whether two values are the halves of one doubleword of bulk slots. */
    public static boolean arePair(Expr low, Expr high) {
        return low instanceof Expr.Slot first
                && high instanceof Expr.Slot second
                && first.isBulk()
                && first.index() % 2 == 0
                && second.index() == first.index() + 1;
    }

    /** Makes two assignments with one store, if they fill a doubleword, and says whether it did. */
    public boolean assignPair(Stmt.Assign low, Stmt.Assign high) {
        if (!arePair(low.slot(), high.slot()) || high.value().mentions(low.slot())) {
            return false;
        }
        if (arePair(low.value(), high.value())) {
            out.op(WIDE + Opcode.MOV, RAX, homes.of((Expr.Slot) low.value()));
        } else {
            values.compute(low.value(), RAX);
            out.op(WIDE + Opcode.RORX, RCX, values.inRegister(high.value(), RCX, RAX));
            out.int8(32);
            out.op(WIDE + Opcode.OR, RAX, RCX);
        }
        out.op(WIDE + Opcode.MOV_STORE, RAX, homes.of(low.slot()));
        return true;
    }

    public void operate(Stmt.Operate stmt) {
        Label resume = new Label();
        homes.ofBulk(Expr.Slot.FIRST_BULK);
        vectors.space().request(out, new Request.Operate(stmt.operation(), resume));
        out.place(resume);
    }

    /** Writes a shortcut in place of the statements that it stands for. */
    public void take(Shortcut shortcut, List<Stmt> longWay) {
        if (shortcut instanceof Shortcut.Integers integers) {
            new IntegerLanes(vectors, integers).write();
        } else if (shortcut instanceof Shortcut.Shuffle shuffle) {
            vectors.shuffle(shuffle);
        } else {
            floats((Shortcut.Floats) shortcut, longWay);
        }
    }

    /** Once the guest's flag for an inexact result is up, there is no need to know whether this one is. */
    private void floats(Shortcut.Floats shortcut, List<Stmt> longWay) {
        Shortcut.Status status = shortcut.status();
        boolean flushes = status.alwaysFlushes() || (slots[status.slot()] & status.flushing()) != 0;
        int raised = shortcut.value().mayBeInexact() ? status.inexact() : 0;
        int watched = raised | status.rounding() | (flushes ? 0 : status.flushing());
        Label doubtful = new Label();
        if (watched != 0) {
            out.move(RAX, homes.ofBulk(status.slot()));
            out.arithmetic(Opcode.XOR, RAX, raised);
            out.test(RAX, watched);
            out.jumpIf(Condition.NOT_EQUAL, doubtful);
        }
        FloatLanes.Care care = flushes ? FloatLanes.Care.FLUSHING : FloatLanes.Care.KEEPING;
        Vector result = FloatLanes.attempt(vectors, shortcut, care, doubtful);
        Label known = Label.at(out.position());
        vectors.store(shortcut.target(), shortcut.value().wide() ? 2 : shortcut.lanes(), result);
        Label done = Label.at(out.position());
        out.aside(later -> {
            out.place(doubtful);
            withFlags(shortcut, known);
            for (Stmt stmt : longWay) {
                operate((Stmt.Operate) stmt);
            }
            out.jump(done);
        });
    }

    /** Tries again, and asks the host what happened. If that is more than rounding, it goes on to what follows. */
    private void withFlags(Shortcut.Floats shortcut, Label known) {
        Shortcut.Status status = shortcut.status();
        Address guest = homes.ofBulk(status.slot());
        Label failed = new Label();
        out.test(guest, status.rounding());
        out.jumpIf(Condition.NOT_EQUAL, failed);
        out.op(VectorOpcode.LDMXCSR, vectors.each(32, CLEAN_STATUS));
        FloatLanes.attempt(vectors, shortcut, FloatLanes.Care.FLAGGED, failed);
        out.op(VectorOpcode.STMXCSR, Frame.ROOM);
        out.test(Frame.ROOM, HOST_OTHER_FLAGS);
        out.jumpIf(Condition.NOT_EQUAL, failed);
        out.test(Frame.ROOM, HOST_INEXACT);
        out.jumpIf(Condition.EQUAL, known);
        out.arithmetic(Opcode.OR, guest, status.inexact());
        out.jump(known);
        out.place(failed);
    }
}
