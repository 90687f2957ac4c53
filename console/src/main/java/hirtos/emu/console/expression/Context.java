package hirtos.emu.console.expression;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.Names;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.unwind.Frame;

/**
 * Where an expression is evaluated.
 *
 * @param frame gives the locals, and the file whose statics come first
 */
public record Context(Image image, Frame frame, Memory memory, FrameRegisters registers, Dollars dollars) {
    /** In one frame of a core or of its threads, with its registers and {@code $cycles} before {@code variables}. */
    public static Context of(Image image, Cpu core, Frame frame, Memory memory, Dollars variables) {
        FrameRegisters registers = new FrameRegisters(core, frame.state(), variables);
        return new Context(image, frame, memory, registers, registers);
    }

    Names names() {
        return image.debugInfo().namesAt(frame.state().address());
    }
}
