package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.memory.Range;
import org.jspecify.annotations.Nullable;

/** Passes a core between translated regions and the interpreter, and tells the translator where the time goes. */
final class Dispatcher {
    /** How deeply guest calls may nest as JVM calls. Beyond it they unwind to here, and go on. */
    private static final int CALL_DEPTH = 64;

    private final CodeCache code;
    private final Interpreter interpreter;
    private final Translator translator;
    private final SpinWaits spinWaits;
    private final Workspace workspace = new Workspace();
    private long translatedInstructions;

    /** Whether a region stopped at an instruction which it holds but could not run this time. */
    private boolean declined;

    /** Whether the interpreter has had the core ever since the last deadline. */
    private boolean roundingDeadline;

    Dispatcher(CodeCache code, EngineMode mode) {
        this.code = code;
        this.interpreter = new Interpreter(code);
        this.translator = new Translator(code, mode);
        this.spinWaits = new SpinWaits(code, mode);
    }

    Decoder decoder() {
        return code.decoder;
    }

    long translatedInstructions() {
        return translatedInstructions + spinWaits.skippedInstructions();
    }

    /** Runs until the deadline or a need for attention. */
    void run(Cpu cpu) {
        code.isShared |= cpu.id() != 0;
        Site site = code.site(cpu.pc, cpu.context);
        spinWaits.arrive(cpu, site);
        while (cpu.cycles < cpu.deadline && !cpu.attention) {
            site = advance(cpu, site);
        }
        roundingDeadline |= cpu.cycles >= cpu.deadline;
    }

    /** The site that {@code cpu} is at, decoded. */
    Site decodedSite(Cpu cpu) {
        code.emptyIfFull();
        Site site = code.site(cpu.pc, cpu.context);
        if (site.decoded == null) {
            code.decode(site);
        }
        return site;
    }

    /** Runs just the instruction at {@code site}. */
    void step(Cpu cpu, Site site) {
        cpu.attention = true;
        interpreter.run(cpu, site);
    }

    void decodeAgain(int address) {
        code.codeChanged(Range.of(address, 2));
    }

    private Site advance(Cpu cpu, Site site) {
        if (site.region == Region.NONE) {
            long before = cpu.instructions;
            Site reached = interpreter.run(cpu, site);
            // A deadline can fall anywhere. To make a region wherever one does would only copy code.
            if (!site.translated || !(roundingDeadline || cpu.deadline - cpu.cycles < FlowGraph.LONG_STRETCH)) {
                translator.interpreted(cpu, site, (int) (cpu.instructions - before));
            }
            return reached;
        }
        if (!site.region.liesIn(cpu.executable) && !site.region.liesIn(cpu.expectFetches(site.address()))) {
            return interpreter.run(cpu, site);
        }
        roundingDeadline = false;
        Site reached = site.region instanceof NativeRegion ? runMachineCode(cpu, site) : runBytecode(cpu, site);
        return declined && cpu.cycles < cpu.deadline ? interpreter.run(cpu, reached) : reached;
    }

    private Site runMachineCode(Cpu cpu, Site start) {
        long tank = Fuel.tank(Math.min(cpu.deadline - cpu.cycles, Fuel.MAX_CYCLES));
        NativeCode machineCode = translator.machineCode();
        Site site = machineCode.run(cpu, start, tank);
        // After a long run it has most likely only emptied the tank, so it is given another chance.
        boolean ranLong = Fuel.cycles(tank - machineCode.fuel) > Fuel.MAX_CYCLES / 2;
        declined = machineCode.exit != null && machineCode.exit.declined() && !ranLong;
        translator.reviewMachineCode();
        return arrive(cpu, site, tank - machineCode.fuel);
    }

    private Site runBytecode(Cpu cpu, Site start) {
        long tank = Fuel.tank(Math.min(cpu.deadline - cpu.cycles, translator.nextSpell()));
        long fuel = tank;
        Workspace core = workspace;
        core.enter(cpu);
        Site site = start;
        while (true) {
            core.pc = site.pc;
            core.exit = null;
            core.left = Region.NONE;
            fuel = site.region.run(core, site.entry, fuel, CALL_DEPTH);
            Region.Exit exit = core.exit;
            site = exit == null ? code.site(core.pc, 0) : exit.site();
            declined = exit != null && exit.declined();
            if (declined
                    || site.region == Region.NONE
                    || site.region instanceof NativeRegion
                    || !site.region.liesIn(cpu.executable)) {
                store(cpu, exit);
                break;
            }
            if (exit != null && !exit.owed().isEmpty()) {
                store(cpu, exit);
                core.load(cpu.slots);
            }
            translator.crossed(core.left, site);
        }
        if (site.region instanceof NativeRegion) {
            translator.machineCode().crossedTo(site);
        }
        return arrive(cpu, site, tank - fuel);
    }

    private Site arrive(Cpu cpu, Site site, long used) {
        cpu.pc = site.pc;
        cpu.context = site.context;
        cpu.cycles += Fuel.cycles(used);
        cpu.instructions += Fuel.instructions(used);
        translatedInstructions += Fuel.instructions(used);
        return site;
    }

    private void store(Cpu cpu, Region.@Nullable Exit exit) {
        workspace.store(cpu.slots);
        if (exit != null) {
            exit.payFlags(cpu.slots);
        }
    }
}
