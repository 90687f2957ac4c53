package hirtos.emu.core.machine;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.memory.Range;
import java.util.List;
import java.util.Optional;

/** A kind of machine. */
public interface Board {
    String name();

    /** One line, for the list of boards. */
    String description();

    Processor processor();

    int maxCores();

    /** Its RAM. A raw image is placed at the start of the first bank. */
    List<Range> memory();

    /** What is on the bus besides memory and the interrupt controller, modelled or not, if the board lists it. */
    default List<BoardDevice> devices() {
        return List.of();
    }

    /** The wait states that the user can set. */
    default List<Speeds.Wait> waits() {
        return List.of(Speeds.Wait.PERIPHERAL);
    }

    /** Whether an image that also fits other boards is laid out as only this one's firmware usually is. */
    default boolean recognizes(Image image) {
        return false;
    }

    /** Puts a machine together, with the devices that {@code image} asks for by its symbols. */
    Machine assemble(Image image, Options options, Host host);

    /** The image, with the address that this board gives to a raw one that has none. */
    default Image place(Image image) {
        return image.entry().isPresent()
                ? image
                : image.at((int) memory().get(0).start());
    }

    /** A machine with {@code image} loaded and every core at its entry point. */
    default Machine boot(Image image, Options options, Host host) {
        if (options.cores() < 1 || options.cores() > maxCores()) {
            String has = maxCores() == 1 ? "one core" : "1 to " + maxCores() + " cores";
            throw new BadInputException(name() + " has " + has + ", not " + options.cores());
        }
        for (Speeds.Wait kind : Speeds.Wait.values()) {
            if (options.speeds().waits().containsKey(kind) && !waits().contains(kind)) {
                throw new BadInputException(name() + " has no " + kind + " wait states; choose from " + waits());
            }
        }
        Processor builtFor = image.processor().orElse(processor());
        if (builtFor != processor()) {
            throw new BadInputException(image.name() + ": built for " + builtFor + ", but " + name() + " is a "
                    + processor() + " board; choose another board or rebuild it");
        }
        Image placed = place(image);
        Optional<Range> outside = placed.outside(memory());
        if (outside.isPresent()) {
            throw new BadInputException(image.name() + ": linked at " + outside.get() + ", outside the memory of "
                    + name() + " " + memory() + "; relink it or choose another board");
        }
        Machine machine = assemble(placed, options, host);
        machine.reset();
        return machine;
    }
}
