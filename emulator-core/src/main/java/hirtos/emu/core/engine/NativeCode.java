package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.x86.CodeSpace;
import hirtos.emu.core.x86.Frame;
import hirtos.emu.core.x86.Homes;
import hirtos.emu.core.x86.Label;
import hirtos.emu.core.x86.Request;
import org.jspecify.annotations.Nullable;

/** Makes and runs the machine code for one instruction set. */
final class NativeCode {
    final Services services;

    private final CodeCache code;
    private final CodeSpace space;
    private final Homes homes;
    private final int lastingBulkSlots;
    private final Frame frame = new Frame();

    /** How the latest run ended. */
    Region.@Nullable Exit exit;

    long fuel;

    private long instructions;

    NativeCode(CodeCache code, CodeSpace space, EngineMode mode) {
        this.services = new Services(mode);
        this.code = code;
        this.space = space;
        this.lastingBulkSlots = code.decoder.lastingBulkSlots();
        this.homes = new Homes(space.usual);
    }

    Region translate(Plan plan, Cpu cpu) {
        int position = space.end();
        NativeRegion region =
                new NativeRegion(code, plan, space, new NativeEmitter(plan, space, homes, cpu.slots).emit());
        services.add(position, region);
        return region;
    }

    /** Bytecode has left for an entry of machine code. */
    void crossedTo(Site site) {
        services.note(((NativeRegion) site.region).entry(site).label().position(), instructions);
    }

    /** Drops every region if there is no room for another. */
    void makeRoom() {
        if (space.isFull()) {
            code.withdrawAll();
            space.clear();
            services.clear();
        }
    }

    /** Runs from an entry for as long as there is machine code, and gives the site that the core has reached. */
    Site run(Cpu cpu, Site start, long tank) {
        int bulk = homes.usesBulk() ? lastingBulkSlots : 0;
        fuel = tank;
        frame.enter(cpu.table, cpu.executable, cpu.slots, tank);
        frame.loadBulk(cpu.slots, bulk);
        Site site = start;
        Request request = serve(cpu, ((NativeRegion) site.region).entry(site));
        while (!(request instanceof NativeExit)) {
            site = code.site(frame.target(), 0);
            NativeRegion region = joinable(cpu, site);
            if (region == null) {
                break;
            }
            region.publish(site, homes);
            request = serve(cpu, region.entry(site));
        }
        frame.leave(cpu.slots);
        frame.storeBulk(cpu.slots, bulk);
        exit = null;
        return request instanceof NativeExit taken ? take(cpu, taken) : site;
    }

    private Request serve(Cpu cpu, NativeEntry from) {
        frame.hold(from.allocation());
        Request request = resume(from.label());
        while (request instanceof Request.Service service) {
            service.perform(frame, cpu.slots);
            services.note(service.resume().position() - 1, instructions);
            request = resume(service.resume());
        }
        frame.release(request instanceof NativeExit taken ? taken.allocation() : space.usual);
        return request;
    }

    private Request resume(Label from) {
        Request request = space.run(frame, from);
        instructions += Fuel.instructions(fuel - frame.fuel());
        fuel = frame.fuel();
        return request;
    }

    private Site take(Cpu cpu, NativeExit taken) {
        Site site = taken.exit().site();
        exit = taken.exit();
        fuel -= exit.unpaid();
        if (!exit.owed().isEmpty()) {
            frame.storeSpares(cpu.slots);
            exit.payFlags(cpu.slots);
        }
        NativeRegion region = taken.jumpEnd() == NativeExit.FIXED ? null : joinable(cpu, site);
        if (region != null) {
            region.join(taken, homes);
        }
        return site;
    }

    private @Nullable NativeRegion joinable(Cpu cpu, Site site) {
        return site.region instanceof NativeRegion region && region.liesIn(cpu.executable) && !space.isFull()
                ? region
                : null;
    }
}
