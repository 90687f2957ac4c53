package hirtos.emu.core.engine;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.x86.Assembler;
import hirtos.emu.core.x86.CodeSpace;
import hirtos.emu.core.x86.Condition;
import hirtos.emu.core.x86.Frame;
import hirtos.emu.core.x86.Homes;
import hirtos.emu.core.x86.Label;
import hirtos.emu.core.x86.Opcode;
import hirtos.emu.core.x86.Register;
import hirtos.emu.core.x86.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A region of machine code, and the ways into it from other such code. Each is made when it is first needed. */
final class NativeRegion extends Region {
    private final CodeSpace space;
    private final NativeEntry[] entries;

    /** Where computed jumps to each entry arrive. */
    private final @Nullable Label[] doors;

    /** How often {@link Services} has found it returning to Java. */
    int strikes;

    NativeRegion(CodeCache code, Plan plan, CodeSpace space, NativeEntry[] entries) {
        super(new Parts(code, plan.outline(), plan.outline().range, new Exit[0]));
        this.space = space;
        this.entries = entries;
        this.doors = new Label[entries.length];
    }

    /** Bytecode that calls this returns to the dispatcher, as if there were no translation. */
    @Override
    long run(Workspace core, int entry, long fuel, int depth) {
        return fuel;
    }

    NativeEntry entry(Site site) {
        return entries[site.entry];
    }

    /** Lets computed jumps find an entry. */
    void publish(Site site, Homes homes) {
        Label door = doors[site.entry];
        if (door == null) {
            Assembler out = space.begin();
            door = Label.at(out.position());
            out.arithmetic(Opcode.CMP, Register.RAX, site.pc);
            out.jumpIf(Condition.NOT_EQUAL, space.miss);
            homes.expect(space.usual);
            enter(out, site, homes, Range.EMPTY, space.miss);
            space.add(out);
            doors[site.entry] = door;
        }
        space.publish(site.pc, door);
    }

    /** Joins another region's exit to the entry that it leads to, by code that settles what the exit owes. */
    void join(NativeExit from, Homes homes) {
        Exit exit = from.exit();
        Assembler out = space.begin();
        Label bridge = Label.at(out.position());
        homes.expect(from.allocation());
        Values values = new Values(out, space, homes);
        values.assignFlags(exit.owed());
        if (exit.unpaid() != 0) {
            NativeEmitter.withFuel(out, Opcode.SUB, exit.unpaid());
        }
        Label refused = new Label();
        enter(out, exit.site(), homes, from.region(), refused);
        out.place(refused);
        homes.expect(from.allocation());
        homes.change(out, space.usual);
        out.move(Register.RAX, exit.site().pc);
        out.jump(space.miss);
        space.add(out);
        space.redirect(from.jumpEnd(), bridge);
    }

    /** All of the region must be executable, as {@code known} is. */
    private void enter(Assembler out, Site site, Homes homes, Range known, Label refused) {
        Range range = outline.range;
        if (known.isEmpty() || range.start() < known.start()) {
            out.arithmetic(Opcode.CMP, Frame.EXECUTABLE_FIRST, (int) range.start());
            out.jumpIf(Condition.ABOVE, refused);
        }
        if (known.isEmpty() || range.end() > known.end()) {
            out.arithmetic(Opcode.CMP, Frame.EXECUTABLE_LAST, (int) (range.end() - 1));
            out.jumpIf(Condition.BELOW, refused);
        }
        homes.change(out, entry(site).allocation());
        out.jump(entry(site).label());
    }

    /** The entry becomes an exit, for the code that is joined to it. Its check of the fuel leaves room for that. */
    @Override
    void close(Site site) {
        Assembler out = new Assembler(entry(site).label().position());
        Exit exit = new Exit(site, 0, false, List.of());
        space.request(
                out,
                new NativeExit(
                        outline.range, exit, entry(site).allocation(), out.position() + CodeSpace.REQUEST_BYTES));
        space.overwrite(out);
        space.publish(site.pc, space.miss);
    }
}
