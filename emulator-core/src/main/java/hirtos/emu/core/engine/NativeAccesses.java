package hirtos.emu.core.engine;

import static hirtos.emu.core.x86.Register.RAX;
import static hirtos.emu.core.x86.Register.RCX;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.AccessTable;
import hirtos.emu.core.x86.Address;
import hirtos.emu.core.x86.Assembler;
import hirtos.emu.core.x86.BulkStatements;
import hirtos.emu.core.x86.Condition;
import hirtos.emu.core.x86.Frame;
import hirtos.emu.core.x86.Homes;
import hirtos.emu.core.x86.Label;
import hirtos.emu.core.x86.Opcode;
import hirtos.emu.core.x86.Operand;
import hirtos.emu.core.x86.Register;
import hirtos.emu.core.x86.Values;
import org.jspecify.annotations.Nullable;

/** Writes the machine code for loads and stores: a look-up in the {@link AccessTable}, then host memory itself. */
final class NativeAccesses {
    private final Assembler out;
    private final Values values;
    private final Homes homes;

    /** RAX holds the address this far from the first of a look-up's accesses, while the code ends at {@link #end}. */
    private AccessChecks.@Nullable Check pointer;

    private int pointerDistance;
    private int end;

    NativeAccesses(Assembler out, Values values, Homes homes) {
        this.out = out;
        this.values = values;
        this.homes = homes;
    }

    /** Control flow may arrive here from elsewhere. */
    void forget() {
        pointer = null;
    }

    /** Gives the host's address for an access. {@code refused} is where a failed look-up goes, if it needs one. */
    @SuppressWarnings("ReferenceEquality") // A look-up is one object.
    Address locate(Stmt.MemoryAccess access, AccessChecks.Cover cover, @Nullable Label refused) {
        AccessChecks.Check check = cover.check();
        if (pointer == check && end == out.position()) {
            return Frame.RAM.at(RAX, cover.distance() - pointerDistance);
        }
        if (access.address() instanceof Expr.Const constant && refused != null) {
            lookUp(constant.value() + check.low, check, refused);
        }
        int offset = refused == null ? 0 : check.low;
        Register address = values.inRegister(access.address().plus(offset), RAX);
        if (refused != null && !(access.address() instanceof Expr.Const)) {
            lookUp(address, check, refused);
        }
        pointer = address == RAX ? check : null;
        pointerDistance = cover.distance() + offset;
        return Frame.RAM.at(address, -offset);
    }

    void load(Stmt.Load load, Address address) {
        int opcode = switch (load.size()) {
            case 1 -> load.signed() ? Opcode.MOVSX_BYTE : Opcode.MOVZX_BYTE;
            case 2 -> load.signed() ? Opcode.MOVSX_HALF : Opcode.MOVZX_HALF;
            default -> Opcode.MOV;
        };
        if (homes.of(load.slot()) instanceof Register home) {
            out.op(opcode, home, address);
        } else {
            out.op(opcode, RCX, address);
            out.op(Opcode.MOV_STORE, RCX, homes.of(load.slot()));
        }
        done();
    }

    void store(Stmt.Store store, Address address) {
        int size = store.size();
        int opcode = size == 1 ? Opcode.MOV_STORE_BYTE : size == 2 ? Opcode.MOV_STORE_HALF : Opcode.MOV_STORE;
        if (size == 4 && store.value() instanceof Expr.Const constant) {
            out.move(address, constant.value());
        } else {
            out.op(opcode, values.inRegister(store.value(), RCX, RAX), address);
        }
        done();
    }

    /** Whether a statement and the next are two loads, or two stores, that move one doubleword of bulk slots under one look-up. */
    @SuppressWarnings("ReferenceEquality") // A look-up is one object.
    static boolean startsPair(Node node, int index) {
        return node.body.get(index) instanceof Stmt.MemoryAccess low
                && node.body.get(index + 1) instanceof Stmt.MemoryAccess high
                && BulkStatements.arePair(moved(low), moved(high))
                && low.getClass() == high.getClass()
                && low.size() + high.size() == Long.BYTES
                && node.cover(index).check() == node.cover(index + 1).check()
                && node.cover(index).distance() + Integer.BYTES
                        == node.cover(index + 1).distance();
    }

    void movePair(Stmt.MemoryAccess low, Address address) {
        Operand slots = homes.of((Expr.Slot) moved(low));
        out.op(Opcode.WIDE + Opcode.MOV, RCX, low instanceof Stmt.Load ? address : slots);
        out.op(Opcode.WIDE + Opcode.MOV_STORE, RCX, low instanceof Stmt.Load ? slots : address);
        done();
    }

    private static Expr moved(Stmt.MemoryAccess access) {
        return access instanceof Stmt.Load load ? load.slot() : ((Stmt.Store) access).value();
    }

    /** An access is complete, and has left RAX as it was. */
    private void done() {
        end = out.position();
    }

    private void lookUp(int address, AccessChecks.Check check, Label refused) {
        out.op(Opcode.CMP_BYTE_IMMEDIATE, Frame.BASE.at(entries(check) + (address >>> AccessTable.GRANULE_BITS)));
        out.int8((address & (AccessTable.GRANULE - 1)) + check.high - check.low);
        out.jumpIf(Condition.BELOW, refused);
    }

    private static int entries(AccessChecks.Check check) {
        return Frame.TABLE + (check.writes ? AccessTable.WRITE_ENTRIES : 0);
    }

    /** Most granules have room for the access wherever in them it starts, which takes less to find out. */
    private void lookUp(Register address, AccessChecks.Check check, Label refused) {
        int span = check.high - check.low;
        Address entry = Frame.BASE.at(RCX, entries(check));
        Label nearAnEdge = new Label();
        out.move(RCX, address);
        out.shift(Opcode.SHR, RCX, AccessTable.GRANULE_BITS);
        out.op(Opcode.CMP_BYTE_IMMEDIATE, entry);
        out.int8(AccessTable.GRANULE - 1 + span);
        out.jumpIf(Condition.BELOW, nearAnEdge);
        Label cleared = Label.at(out.position());
        out.aside(new NearAnEdge(nearAnEdge, entry, address, span, cleared, refused));
    }

    /** The exact test. */
    private record NearAnEdge(Label start, Address entry, Register address, int span, Label cleared, Label refused)
            implements Assembler.Aside {
        @Override
        public void write(Assembler out) {
            out.place(start);
            out.op(Opcode.MOVZX_BYTE, RCX, entry);
            out.op(Opcode.MOV_STORE, RCX, Frame.ROOM);
            out.move(RCX, address);
            out.arithmetic(Opcode.AND, RCX, AccessTable.GRANULE - 1);
            out.arithmetic(Opcode.ADD, RCX, span);
            out.op(Opcode.CMP, RCX, Frame.ROOM);
            out.jumpIf(Condition.NOT_ABOVE, cleared);
            out.jump(refused);
        }
    }
}
