package hirtos.emu.kernel.port;

import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.core.unwind.Unwinder;
import hirtos.emu.kernel.Layout;
import java.util.Optional;

/** Names addresses as the application's author knows them: by function, line and variable. */
final class Places {
    /** What debug information calls the SDK's sources. */
    private static final String SDK_FOLDER = "hirtos-sdk/";

    private static final int DEEPEST_IN_LIBRARY = 24;

    private final Machine machine;
    private final Image image;
    private final Cpu core;
    private final Layout layout;
    private final CorePort port;

    Places(CorePort.Setting setting, CorePort port) {
        this.machine = setting.machine();
        this.image = setting.image();
        this.core = setting.core();
        this.layout = setting.layout();
        this.port = port;
    }

    /** Where the application made the call that a context is in, through however many of the library's functions. */
    int applicationSite(int context) {
        int site = port.callSite(context);
        if (!isInLibrary(site)) {
            return site;
        }
        for (Frame frame :
                new Unwinder(machine, core, image).backtrace(port.registersOf(context), DEEPEST_IN_LIBRARY)) {
            int address = frame.state().address();
            if (image.lineAt(address)
                    .filter(line -> !line.file().contains(SDK_FOLDER))
                    .isPresent()) {
                return address;
            }
        }
        return site;
    }

    private boolean isInLibrary(int address) {
        return image.lineAt(address)
                .filter(line -> line.file().contains(SDK_FOLDER) && !line.file().contains(SDK_FOLDER + "runtime/"))
                .isPresent();
    }

    String describe(int address) {
        String function = functionAt(address).map(name -> " in " + name).orElse("");
        Optional<SourceLine> line = image.lineAt(address);
        return Hex.word(address)
                + function
                + line.map(at -> " (" + at.file() + ":" + at.line() + ")").orElse("");
    }

    /** An object on the heap goes by the first variable that points to it, as a skin's handle does. */
    String variableFor(int address) {
        Optional<Symbol> holder = image.symbols().objectAt(address);
        if (address == 0) {
            return "";
        } else if (holder.isPresent() && holder.get().address() == address) {
            return plainName(holder.get());
        }
        for (Symbol symbol : image.symbols().all()) {
            if (symbol.size() == Integer.BYTES
                    && layout.data().contains(symbol.address(), Integer.BYTES)
                    && !symbol.name().startsWith("_")
                    && machine.ram().readWord(symbol.address()) == address) {
                return plainName(symbol);
            }
        }
        return holder.map(symbol -> plainName(symbol) + "+" + (address - symbol.address()))
                .orElse("");
    }

    /** GCC numbers the static variables of functions. */
    private static String plainName(Symbol symbol) {
        int dot = symbol.name().indexOf('.');
        return dot > 0 ? symbol.name().substring(0, dot) : symbol.name();
    }

    /** A pointer to a Thumb function has its lowest bit set. */
    Optional<String> functionAt(int address) {
        return image.symbols().functionAt(address & ~1).map(Symbol::name);
    }
}
