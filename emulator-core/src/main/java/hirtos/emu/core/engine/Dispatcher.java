package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Decoder;

/** Passes a core between translated regions and the interpreter, and tells the translator where the time goes. */
final class Dispatcher {
    /** How deeply guest calls may nest as JVM calls. Beyond it they unwind to here, and go on. */
    private static final int CALL_DEPTH = 64;

    private final CodeCache code;
    private final Interpreter interpreter;
    private final Translator translator;
    private long translatedInstructions;

    Dispatcher(CodeCache code, EngineMode mode) {
        this.code = code;
        this.interpreter = new Interpreter(code);
        this.translator = new Translator(code, mode);
    }

    Decoder decoder() {
        return code.decoder;
    }

    long translatedInstructions() {
        return translatedInstructions;
    }

    /** Runs until the deadline or a need for attention. */
    void run(Cpu cpu) {
        Site site = code.site(cpu.pc, cpu.context);
        while (cpu.cycles < cpu.deadline && !cpu.attention) {
            site = advance(cpu, site);
        }
    }

    private Site advance(Cpu cpu, Site site) {
        if (site.region == Region.NONE) {
            translator.arrived(site);
            return interpreter.run(cpu, site);
        }
        if (!cpu.executable.contains(site.region.plan().range())) {
            return interpreter.run(cpu, site);
        }
        // Regions check no fetches, so they may call each other only if all of them are executable.
        int depth = cpu.executable.contains(code.translated()) ? CALL_DEPTH : 0;
        Site reached = runRegions(cpu, site, depth);
        return code.declined && cpu.cycles < cpu.deadline ? interpreter.run(cpu, reached) : reached;
    }

    private Site runRegions(Cpu cpu, Site start, int depth) {
        long tank = Fuel.tank(cpu.deadline - cpu.cycles);
        long fuel = tank;
        Site site = start;
        code.declined = false;
        do {
            Region region = site.region;
            fuel = region.run(cpu, site.entry, fuel, depth);
            site = code.site(cpu.pc, cpu.context);
            if (code.declined || site.region == Region.NONE) {
                break;
            }
            translator.crossed(region, site);
        } while (depth > 0);
        cpu.cycles += Fuel.cycles(tank - fuel);
        cpu.instructions += Fuel.instructions(tank - fuel);
        translatedInstructions += Fuel.instructions(tank - fuel);
        return site;
    }
}
