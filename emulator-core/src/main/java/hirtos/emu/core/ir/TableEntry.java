package hirtos.emu.core.ir;

import hirtos.emu.core.memory.ByteTable;

/** Reads a table, whose entries may change as the guest runs. It ignores its second operand. */
public record TableEntry(ByteTable table) implements Helper {
    @Override
    public int apply(int index, int unused) {
        return table.get(index);
    }

    @Override
    public Expr of(Expr index, Expr unused) {
        return new Expr.Call(this, index, unused);
    }

    public Expr at(Expr index) {
        return of(index, Expr.of(0));
    }
}
