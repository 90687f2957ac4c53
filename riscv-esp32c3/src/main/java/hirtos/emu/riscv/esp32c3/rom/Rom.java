package hirtos.emu.riscv.esp32c3.rom;

import hirtos.emu.core.Hex;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.esp32c3.device.Flash;
import hirtos.emu.riscv.esp32c3.device.TextTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The mask ROM: which function is at which address, and the few variables that firmware expects it to have set. */
public final class Rom implements Stateful {
    public static final Range CODE = Range.of(0x4000_0000, 384 << 10);
    public static final Range DATA = Range.of(0x3FF0_0000, 128 << 10);

    /** An address of our own, at which {@code ets_delay_us} goes on. */
    static final int DELAYING = 0x4005_FF00;

    /** What the firmware's entry point would return to. */
    public static final int AFTER_FIRMWARE = 0x4005_FF08;

    private static final int CHIP_ID = 0x4000_0010;
    private static final int ECO_VERSION = 0x4000_0014;
    private static final int LAYOUT_POINTER = 0x3FF1_FFFC;
    private static final int LAYOUT = 0x3FF1_FF00;

    /** From here to the end of SRAM is the ROM's own. */
    private static final int RESERVED_RAM = 0x3FCD_F060;

    private final Machine machine;
    private final Flash flash;
    private final SystemFunctions system;
    private final ConsoleFunctions console = new ConsoleFunctions();
    private final Map<Integer, String> names = new HashMap<>();
    private final Library library = new Library();

    public Rom(Machine machine, Flash flash) {
        this.machine = machine;
        this.flash = flash;
        this.system = new SystemFunctions(machine.warnings());
        machine.ram().writeWord(CHIP_ID, 5);
        machine.ram().writeWord(ECO_VERSION, 3);
        machine.ram().writeWord(LAYOUT_POINTER, LAYOUT);
        machine.ram().writeWord(LAYOUT + 4, RESERVED_RAM);
    }

    /** Whether we know what the ROM holds at {@code address}. */
    public static boolean holdsData(int address) {
        int word = address & ~3;
        return word == CHIP_ID || word == ECO_VERSION || word == LAYOUT_POINTER || word == LAYOUT + 4;
    }

    /** Sets the ROM's variables as its boot leaves them. */
    public void start(long cpuHertz) {
        system.start(machine.bus(), cpuHertz);
        console.start();
        FlashFunctions.start(machine.ram(), flash);
    }

    /** The function at {@code address}, if we know it, or else the address. */
    public String nameOf(int address) {
        if (names.isEmpty()) {
            load();
        }
        String name = names.get(address);
        return name == null ? Hex.word(address) : name;
    }

    /** Runs the function that the hart has come to, or stops the run if there is none. */
    public Effect.Flow call(Hart hart) {
        String name = nameOf(hart.pc);
        Consumer<Call> function = library.functions.get(name);
        if (function == null) {
            String cause = hart.pc == AFTER_FIRMWARE
                    ? "the firmware's entry point returned"
                    : "the mask ROM's " + (names.containsKey(hart.pc) ? "function " : "code at ") + name
                            + " is not modelled";
            return stop(hart, cause);
        }
        Call call = new Call(hart, machine.ram());
        try {
            function.accept(call);
        } catch (Call.Trapped e) {
            return Effect.Flow.TRAPPED;
        } catch (Call.Stopped e) {
            return stop(hart, "the mask ROM's " + name.replaceFirst("\\..*", "") + " " + e.getMessage());
        }
        hart.pc = call.next & ~1;
        return Effect.Flow.JUMPED;
    }

    private Effect.Flow stop(Hart hart, String cause) {
        machine.fault(hart, cause, hart.pc, List.of("the return address is " + Hex.word(hart.x(Call.RA))));
        return Effect.Flow.TRAPPED;
    }

    /** Put off until the first call, which much firmware never makes. */
    private void load() {
        for (String[] words : TextTable.read(Rom.class, "functions.txt")) {
            for (int i = 1; i < words.length; i++) {
                names.put(Integer.parseInt(words[0], 16) + (4 * (i - 1)), words[i]);
            }
        }
        names.put(DELAYING, "ets_delay_us.loop");
        system.declare(library, machine.events());
        Routines routines = new Routines(library, names);
        names.put(ConsoleFunctions.WRITE_CHARACTER, "ets_write_char_uart");
        console.declare(library, routines);
        new Md5().declare(library);
        FlashFunctions.declare(library, flash);
        GpioFunctions.declare(library);
        Checksums.declare(library);
        StringFunctions.declare(library);
        StandardFunctions.declare(library);
        CompilerFunctions.declare(library);
        Sort.declare(routines);
        HostedFunctions.declare(routines);
        StreamFunctions.declare(routines);
        PrintFunctions.declare(routines);
    }

    @Override
    public void exchange(State state) {
        system.exchange(state);
        console.exchange(state);
    }
}
