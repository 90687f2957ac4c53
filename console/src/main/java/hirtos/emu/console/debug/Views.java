package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Context;
import hirtos.emu.console.expression.Dollars;
import hirtos.emu.console.expression.Expression;
import hirtos.emu.console.expression.Format;
import hirtos.emu.console.expression.Value;
import hirtos.emu.console.io.Table;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.cpu.NamedRegister;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.Variable;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Inspectable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** A stopped machine's registers, memory, devices and kernel objects, as text. */
public final class Views {
    private static final int PER_ROW = 16;

    private final Focus focus;
    private final Machine machine;

    public Views(Focus focus) {
        this.focus = focus;
        this.machine = focus.machine();
    }

    /** Those that are named, {@code all}, or with no names the general and status registers. */
    public String registers(List<String> names) {
        DebugView view = focus.core().debugView();
        List<NamedRegister> chosen = new ArrayList<>();
        for (String name : names) {
            String bare = name.replaceFirst("^\\$", "").toLowerCase(Locale.ROOT);
            chosen.addAll(
                    bare.equals("all")
                            ? view.registers()
                            : List.of(view.named(bare)
                                    .orElseThrow(() -> new BadInputException(
                                            "there is no register named '" + name + "'; 'regs all' lists them"))));
        }
        if (names.isEmpty()) {
            view.registers().stream()
                    .filter(register -> register.kind() == NamedRegister.Kind.GENERAL
                            || register.kind() == NamedRegister.Kind.PROGRAM_COUNTER
                            || !view.fields(register.name()).isEmpty())
                    .forEach(chosen::add);
        }
        Context context = focus.context();
        Table table = new Table();
        chosen.forEach(register -> addRow(table, register, context));
        return table.toString();
    }

    private void addRow(Table table, NamedRegister register, Context context) {
        Expression value = Expression.parse("$" + register.name());
        boolean floating = register.kind() == NamedRegister.Kind.FLOAT || register.kind() == NamedRegister.Kind.DOUBLE;
        String hex = value.print(context, floating ? Format.NATURAL : Format.PADDED_HEX);
        String meaning = focus.core().debugView().fields(register.name());
        if (meaning.isEmpty() && !floating && hex.startsWith("0x")) {
            int bits = (int) value.number(context);
            String label = bits >>> 8 == 0 ? "" : new Place(focus.image(), bits).label();
            meaning = label.isEmpty() ? Integer.toString(bits) : "<" + label + ">";
        }
        table.row(register.name(), hex, meaning);
    }

    /** {@code count} units of 1, 2 or 4 bytes. */
    public String memory(int address, int count, int size) {
        StringBuilder text = new StringBuilder();
        for (int done = 0; done < count * size; done += PER_ROW) {
            int at = address + done;
            byte[] bytes = focus.memory()
                    .read(at, Math.min(PER_ROW, (count * size) - done))
                    .orElseThrow(() -> new BadInputException("cannot read the memory at " + Hex.word(at)));
            text.append(Hex.word(at)).append(':');
            for (int i = 0; i < bytes.length; i++) {
                // Each unit's highest byte comes first.
                text.append(i % size == 0 ? " " : "").append(HexFormat.of().toHexDigits(bytes[i ^ (size - 1)]));
            }
            String characters = new String(bytes, StandardCharsets.ISO_8859_1).replaceAll("[^ -~]", ".");
            text.append("  |").append(characters).append("|\n");
        }
        return text.toString();
    }

    public String devices() {
        Table table = new Table();
        mappings()
                .forEach(mapping ->
                        table.row(mapping.peripheral().name(), mapping.range().toString()));
        return table.toString();
    }

    /** Of two with one name, the first hides the other, as a partition's own GIC does the board's. */
    private List<Bus.Mapping> mappings() {
        Map<String, Bus.Mapping> byName = new LinkedHashMap<>();
        machine.bus()
                .mappings()
                .forEach(mapping -> byName.putIfAbsent(mapping.peripheral().name(), mapping));
        return List.copyOf(byName.values());
    }

    /** A device's registers, or with a name such as {@code uart0.LSR} one of them. */
    public String device(String name) {
        Table table = new Table();
        for (Bus.Mapping mapping : mappings()) {
            String device = mapping.peripheral().name();
            mapping.peripheral().registerNames().forEach((offset, register) -> {
                int address = (int) mapping.range().start() + offset;
                if (name.equalsIgnoreCase(device) || name.equalsIgnoreCase(device + "." + register)) {
                    int value = mapping.peripheral().peek(offset).orElse(0);
                    table.row(device + "." + register, Hex.word(address), Hex.word(value));
                }
            });
        }
        if (table.toString().isEmpty()) {
            throw new BadInputException(
                    "no device or modelled register is named '" + name + "'; 'device' lists the devices");
        }
        return table.toString();
    }

    /** The kernels' objects on every core; or the protection or interrupts of the core in focus. */
    public String tables(Inspectable.Topic topic) {
        boolean ofProcessor = topic == Inspectable.Topic.MPU || topic == Inspectable.Topic.IRQS;
        StringBuilder text = new StringBuilder();
        for (Cpu core : ofProcessor ? List.of(focus.core()) : machine.cores()) {
            List<Inspectable.Sheet> sheets = new ArrayList<>(core.debugView().inspect(topic));
            machine.supervisor(core).ifPresent(kernel -> sheets.addAll(kernel.inspect(topic)));
            sheets.forEach(
                    sheet -> text.append(text(machine.cores().size() > 1 ? sheet.within("core " + core.id()) : sheet)));
        }
        for (Device device : machine.parts(Device.class)) {
            if (device instanceof Inspectable shared) {
                shared.inspect(topic).forEach(sheet -> text.append(text(sheet)));
            }
        }
        return text.length() == 0 ? "this image does not run the HiRTOS kernel" : text.toString();
    }

    private static String text(Inspectable.Sheet sheet) {
        Table table = new Table();
        table.row(sheet.columns().toArray(String[]::new));
        sheet.rows().forEach(row -> table.row(row.toArray(String[]::new)));
        return (sheet.title().isEmpty() ? "" : sheet.title() + ":\n")
                + (sheet.rows().isEmpty() ? "none\n" : table);
    }

    /** The arguments and locals that the frame in focus can see. */
    public String locals() {
        Context context = focus.context();
        Scope scope = context.frame()
                .scope()
                .orElseThrow(() -> new BadInputException("this function has no debug information"));
        StringJoiner lines = new StringJoiner("\n").setEmptyValue("none");
        Stream.concat(scope.arguments().stream(), scope.locals().stream())
                .map(Variable::name)
                .filter(name -> name.matches("[A-Za-z_]\\w*"))
                .distinct()
                .forEach(name -> lines.add(name + " = " + shown(Expression.parse(name), context)));
        return lines.toString();
    }

    private static String shown(Expression expression, Context context) {
        try {
            return expression.print(context, Format.NATURAL);
        } catch (BadInputException e) {
            return "<" + e.getMessage() + ">";
        }
    }

    /** A watch on the object that an expression names now; or, if it gives a number or a pointer, on the word there. */
    public Point.Data watched(Expression expression, Set<Access> accesses) {
        Context context = focus.context();
        Value value = expression.evaluate(context);
        if (value.address().isEmpty()) {
            if (!(value.location() instanceof Location.Computed)) {
                throw new BadInputException(
                        "'" + expression + "' is not whole bytes of memory, so it cannot be watched");
            }
            return watched(Expression.parse("*" + Hex.word((int) expression.number(context))), accesses);
        }
        Range range =
                Range.of(value.address().getAsInt(), Math.max(1, value.type().size()));
        if (!machine.ram().contains((int) range.start(), range.bytes())
                && machine.bus().mappingAt((int) range.start()) == null) {
            throw new BadInputException("there is no memory or device at " + range);
        }
        Dollars holder = Dollars.variables();
        holder.set("watched", value);
        Context fixed = Context.of(context.image(), focus.core(), context.frame(), context.memory(), holder);
        return new Point.Data(range, accesses, () -> shown(Expression.parse("$watched"), fixed));
    }
}
