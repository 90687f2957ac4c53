package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.cpu.NamedRegister;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.unwind.Activation;
import java.util.Optional;
import java.util.OptionalInt;

/** Registers as one frame sees them. Only those of the code that the core is running can be changed. */
public final class FrameRegisters implements Dollars {
    private final Cpu core;
    private final DebugView view;
    private final Activation frame;
    private final Dollars others;
    private final boolean live;

    FrameRegisters(Cpu core, Activation frame, Dollars others) {
        this.core = core;
        this.view = core.debugView();
        this.frame = frame;
        this.others = others;
        this.live = frame.kind() == Activation.Kind.STOPPED && frame.registers().equals(view.capture());
    }

    @Override
    public Optional<Value> get(String name) {
        return switch (name) {
            case "cycles" -> Optional.of(Value.of(core.cycles));
            case "instructions" -> Optional.of(Value.of(core.instructions));
            default -> view.named(name).map(this::valueOf).or(() -> others.get(name));
        };
    }

    @Override
    public boolean isRegister(String name) {
        return view.named(name).isPresent();
    }

    @Override
    public void set(String name, Value value) {
        Optional<NamedRegister> register = view.named(name);
        if (name.equals("cycles") || name.equals("instructions")) {
            throw new BadInputException("$" + name + " cannot be set");
        } else if (register.isPresent() && value.location() instanceof Location.Computed computed) {
            requireLive();
            register.get().write().accept(computed.bits().longValue());
        } else {
            others.set(name, value);
        }
    }

    OptionalInt word(int number, int index) {
        return live ? view.capture().get(view.word(number, index)) : frame.register(number, index);
    }

    void setWord(int number, int index, int value) {
        requireLive();
        view.numbered(view.word(number, index))
                .orElseThrow(() -> new BadInputException("it is in a register that can only be set by name"))
                .write()
                .accept(Integer.toUnsignedLong(value));
    }

    private void requireLive() {
        if (!live) {
            throw new BadInputException("a register can be set only in the innermost frame of the running thread");
        }
    }

    private Value valueOf(NamedRegister register) {
        Type type = switch (register.kind()) {
            case PROGRAM_COUNTER -> CTypes.pointerTo(CTypes.CODE);
            case GENERAL -> register.dwarf() == view.stackPointer() ? CTypes.pointerTo(Type.Opaque.VOID) : CTypes.INT;
            case SYSTEM -> CTypes.UNSIGNED;
            case FLOAT -> CTypes.FLOAT;
            case DOUBLE -> CTypes.DOUBLE;
        };
        if (!live && register.kind() == NamedRegister.Kind.PROGRAM_COUNTER) {
            return Value.of(type, frame.registers().pc() & ~1);
        }
        return live || register.dwarf() == NamedRegister.NO_NUMBER
                ? Value.of(type, register.read().getAsLong())
                : Value.at(type, new Location.InRegister(register.dwarf()));
    }
}
