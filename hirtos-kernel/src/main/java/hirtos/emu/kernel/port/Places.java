package hirtos.emu.kernel.port;

import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.unwind.Activation;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.core.unwind.Unwinder;
import java.util.Optional;

/** Names places in the code as the application's author knows them: by function and line. */
final class Places {
    /** What debug information calls the SDK's sources. */
    private static final String SDK_FOLDER = "hirtos-sdk/";

    private static final int DEEPEST_IN_LIBRARY = 24;

    private final Machine machine;
    private final Image image;
    private final Cpu core;
    private final CorePort port;

    Places(CorePort.Setting setting, CorePort port) {
        this.machine = setting.machine();
        this.image = setting.image();
        this.core = setting.core();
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
                return frame.state().kind() == Activation.Kind.CALLING
                        ? port.callBefore(frame.state().registers().pc())
                        : address;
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

    /** A pointer to a Thumb function has its lowest bit set. */
    Optional<String> functionAt(int address) {
        return image.symbols().functionAt(address & ~1).map(Symbol::name);
    }
}
