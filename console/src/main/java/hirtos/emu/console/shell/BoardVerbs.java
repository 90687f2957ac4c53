package hirtos.emu.console.shell;

import hirtos.emu.console.io.Table;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptInputs;
import hirtos.emu.core.device.Leds;
import hirtos.emu.core.device.Pins;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** The commands that stand for the bench around a board: a serial terminal, LEDs, pins and interrupt wires. */
public final class BoardVerbs {
    /** Keys are passed on, and the wall clock is waited for, this often. */
    private static final long TURN_MILLIS = 10;

    private static final String PLIC = "plic";

    private BoardVerbs() {}

    public static List<Verb> all() {
        return List.of(
                Verb.of(
                        "uart",
                        "",
                        "Connect the keyboard to the first UART and run in real time, until Ctrl-C",
                        "uart",
                        line -> BoardVerbs::connect),
                Verb.of("leds", "", "Show the LEDs", "leds", line -> BoardVerbs::showLeds),
                Verb.of("pins", "", "Show each pin's level and direction", "pins", line -> BoardVerbs::showPins),
                Verb.of(
                        "pin",
                        "N high|low|release",
                        "Drive a pin from outside, or let it go",
                        "pin 9 low",
                        BoardVerbs::pin),
                Verb.of(
                        "raise",
                        "[plic] N [core N]",
                        "Raise an interrupt, by its controller's number",
                        "raise 40",
                        line -> interrupt(line, true)),
                Verb.of(
                        "lower",
                        "[plic] N [core N]",
                        "Withdraw an interrupt that was raised",
                        "lower 40",
                        line -> interrupt(line, false)));
    }

    static Leds leds(Machine machine) {
        return machine.part(Leds.class).orElseThrow(() -> new BadInputException("this board has no LEDs"));
    }

    static Pins pins(Machine machine) {
        return machine.part(Pins.class).orElseThrow(() -> new BadInputException("this board has no pins; esp32c3 has"));
    }

    private static void showLeds(Session session) {
        Leds leds = leds(session.machine());
        for (int led = 0; led < leds.count(); led++) {
            session.answer("LED " + led + (has(leds.lit(), led) ? "  on" : "  off"));
        }
    }

    private static void showPins(Session session) {
        Pins pins = pins(session.machine());
        Table table = new Table();
        for (int pin = 0; pin < pins.pinCount(); pin++) {
            table.row(
                    "pin " + pin,
                    has(pins.levels(), pin) ? "high" : "low",
                    has(pins.outputs(), pin) ? "output" : "input");
        }
        session.answer(table.toString());
    }

    private static boolean has(int bits, int bit) {
        return ((bits >> bit) & 1) != 0;
    }

    private static Action pin(Line line) {
        int pin = line.number("a pin's number");
        String level = line.word("high, low or release");
        Consumer<Machine> change = switch (level.toLowerCase(Locale.ROOT)) {
            case "high", "1" -> machine -> pins(machine).drive(pin, true);
            case "low", "0" -> machine -> pins(machine).drive(pin, false);
            case "release" -> machine -> pins(machine).release(pin);
            default -> throw new BadInputException("expected high, low or release, not '" + level + "'");
        };
        return session -> {
            requireBelow(pins(session.machine()).pinCount(), pin, "pin");
            session.target().poke(change);
        };
    }

    private static Action interrupt(Line line, boolean raised) {
        boolean plic = line.accept(PLIC);
        int number = line.number("an interrupt's number");
        int core = line.accept("core") ? line.number("a core's number") : 0;
        return session -> {
            requireBelow(session.machine().cores().size(), core, "core");
            InterruptInputs inputs = inputs(session.machine(), plic, core);
            requireBelow(inputs.inputCount(), number, "interrupt");
            session.target().poke(machine -> inputs.request(core, number, raised));
        };
    }

    /** Apart from a PLIC, a board has one controller, or one for each core. */
    private static InterruptInputs inputs(Machine machine, boolean plic, int core) {
        if (!plic && machine.hypervisor().orElse(null) instanceof InterruptInputs partitions) {
            return partitions;
        }
        List<InterruptInputs> controllers = machine.parts(InterruptInputs.class).stream()
                .filter(each ->
                        plic == (each instanceof Device device && device.name().equals(PLIC)))
                .toList();
        if (controllers.isEmpty()) {
            throw new BadInputException(
                    plic ? "this board has no PLIC; rv32-virt has" : "this board has no interrupt controller");
        }
        return controllers.get(Math.min(core, controllers.size() - 1));
    }

    private static void requireBelow(int count, int number, String what) {
        if (number >= count) {
            throw new BadInputException("there is no " + what + " " + number + "; they go from 0 to " + (count - 1));
        }
    }

    private static void connect(Session session) {
        Target target = session.target();
        try (Keyboard keyboard = session.openKeyboard()) {
            session.answer("The keyboard is connected to the UART. Ctrl-C comes back to the prompt.");
            while (true) {
                long start = System.nanoTime();
                Stop stop = target.run(TURN_MILLIS * Time.MILLISECOND, () -> false);
                if (stop != Stop.ELAPSED
                        && (stop != Stop.ENDED || target.verdict().isPresent())) {
                    session.answer(target.describe(stop));
                    return;
                }
                Optional<byte[]> keys =
                        keyboard.read(Math.max(1, TURN_MILLIS - ((System.nanoTime() - start) / 1_000_000)));
                while (target.isReading()
                        && keys.filter(some -> some.length == 0).isPresent()
                        && !session.isInterrupted()) {
                    keys = keyboard.read(TURN_MILLIS);
                }
                if (keys.isEmpty()) {
                    return;
                }
                byte[] typed = keys.get();
                if (target.isReading()) {
                    target.typeForRead(typed);
                } else if (typed.length > 0) {
                    target.poke(machine -> machine.input().offer(typed));
                }
            }
        }
    }
}
