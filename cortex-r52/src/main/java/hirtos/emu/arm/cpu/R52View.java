package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.cpu.NamedRegister;
import hirtos.emu.core.cpu.RegisterSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;

/** A core as a debugger sees it. The numbers are those of AADWARF32, and the calling convention is the AAPCS. */
final class R52View implements DebugView {
    private static final int GENERAL = 15;
    private static final int S0 = 64;
    private static final int D0 = 256;
    private static final int FIRST_FIQ_BANKED = 8;

    private final R52 core;

    private final InterruptController controller;

    R52View(R52 core, InterruptController controller) {
        this.core = core;
        this.controller = controller;
    }

    @Override
    public String fields(String register) {
        if (register.equals("fpscr")) {
            int fpscr = core.slots[Slots.FPSCR];
            return "RMode=" + ((fpscr >> 22) & 3) + flags(fpscr, 31, "N Z C V QC AHP DN FZ")
                    + flags(fpscr, 7, "IDC - - IXC UFC OFC DZC IOC");
        } else if (!register.equals("cpsr")) {
            return "";
        }
        int cpsr = core.cpsr();
        return core.mode().name().toLowerCase(Locale.ROOT) + flags(cpsr, 31, "N Z C V Q") + flags(cpsr, 9, "E A I F T");
    }

    /** The names of the bits that are set, given the names from bit {@code top} down. */
    private static String flags(int value, int top, String names) {
        StringBuilder text = new StringBuilder();
        int bit = top;
        for (String name : names.split(" ", -1)) {
            text.append(((value >> bit--) & 1) == 0 ? "" : " " + name);
        }
        return text.toString();
    }

    @Override
    public List<Sheet> inspect(Topic topic) {
        return topic == Topic.MPU ? List.of(regions(1), regions(2)) : controller.inspect(topic);
    }

    private Sheet regions(int level) {
        Mpu mpu = core.mpu(level);
        String title = "EL" + level + " MPU, " + (core.protection().isOn(level) ? "on" : "off");
        Sheet sheet = Sheet.of(title, "region", "range", "EL" + level, level == 1 ? "EL0" : "EL0/EL1");
        for (int region = 0; region < mpu.regions(); region++) {
            int base = mpu.base(region);
            String rights = "r" + Sheet.flag((base & Mpu.READ_ONLY) == 0, "w") + Sheet.flag((base & Mpu.XN) == 0, "x");
            if (!mpu.range(region).isEmpty()) {
                sheet.add(region, mpu.range(region), rights, (base & Mpu.UNPRIVILEGED) == 0 ? "---" : rights);
            }
        }
        return sheet;
    }

    @Override
    public List<NamedRegister> registers() {
        List<NamedRegister> all = new ArrayList<>();
        for (int n = 0; n < GENERAL; n++) {
            all.add(slot(
                    n,
                    n,
                    NamedRegister.Kind.GENERAL,
                    switch (n) {
                        case 11 -> List.of("r11", "fp");
                        case 12 -> List.of("r12", "ip");
                        case Slots.SP, Slots.LR -> List.of(Slots.nameOf(n), "r" + n);
                        default -> List.of("r" + n);
                    }));
        }
        all.add(NamedRegister.word(
                List.of("pc", "r15"), Slots.PC, NamedRegister.Kind.PROGRAM_COUNTER, core::address, this::jump));
        all.add(NamedRegister.system("cpsr", core::cpsr, core::setCpsr));
        all.add(slot(Slots.FPSCR, NamedRegister.NO_NUMBER, NamedRegister.Kind.SYSTEM, List.of("fpscr")));
        Map<String, Mode> banks = new TreeMap<>(Map.of(
                "usr",
                Mode.USER,
                "fiq",
                Mode.FIQ,
                "irq",
                Mode.IRQ,
                "svc",
                Mode.SUPERVISOR,
                "abt",
                Mode.ABORT,
                "und",
                Mode.UNDEFINED,
                "hyp",
                Mode.HYP));
        banks.forEach((suffix, mode) -> addBank(all, suffix, mode));
        for (int n = 0; n < 32; n++) {
            all.add(slot(Slots.VECTORS + n, S0 + n, NamedRegister.Kind.FLOAT, List.of("s" + n)));
        }
        for (int n = 0; n < 32; n++) {
            int low = Slots.VECTORS + 2 * n;
            all.add(new NamedRegister(
                    List.of("d" + n),
                    D0 + n,
                    NamedRegister.Kind.DOUBLE,
                    () -> Integer.toUnsignedLong(core.slots[low]) | (long) core.slots[low + 1] << 32,
                    bits -> {
                        core.slots[low] = (int) bits;
                        core.slots[low + 1] = (int) (bits >> 32);
                    }));
        }
        return all;
    }

    private void addBank(List<NamedRegister> all, String suffix, Mode mode) {
        BankedRegisters banked = core.registers();
        all.add(NamedRegister.system(
                "sp_" + suffix, () -> banked.get(mode, Slots.SP), value -> banked.set(mode, Slots.SP, value)));
        all.add(NamedRegister.system(
                (mode == Mode.HYP ? "elr_" : "lr_") + suffix,
                () -> banked.link(mode),
                value -> banked.setLink(mode, value)));
        if (mode.hasSpsr()) {
            all.add(NamedRegister.system(
                    "spsr_" + suffix, () -> banked.spsr(mode), value -> banked.setSpsr(mode, value)));
        }
    }

    private NamedRegister slot(int slot, int dwarf, NamedRegister.Kind kind, List<String> names) {
        return NamedRegister.word(names, dwarf, kind, () -> core.slots[slot], value -> core.slots[slot] = value);
    }

    /** Keeps the instruction set, and leaves any IT block. */
    private void jump(int address) {
        core.pc = core.isThumb() ? address | 1 : address & ~3;
        core.context = 0;
    }

    @Override
    public RegisterSet capture() {
        return RegisterSet.of(core.pc, core.slots, GENERAL)
                .with(S0, Arrays.copyOfRange(core.slots, Slots.VECTORS, Slots.VECTORS + Slots.VECTOR_WORDS));
    }

    @Override
    public int stackPointer() {
        return Slots.SP;
    }

    @Override
    public int returnRegister() {
        return Slots.LR;
    }

    @Override
    public OptionalInt resultRegister(int bytes, boolean aggregate, int floats) {
        if (floats >= 1 && floats <= 4) {
            return OptionalInt.of(S0);
        }
        return bytes <= (aggregate ? 4 : 8) ? OptionalInt.of(0) : OptionalInt.empty();
    }

    @Override
    public boolean isPreserved(int word) {
        return (word >= 4 && word <= 11) || (word >= S0 + 16 && word < S0 + 32);
    }

    @Override
    public int word(int number, int index) {
        return (number >= D0 ? S0 + 2 * (number - D0) : number) + index;
    }

    @Override
    public int wordsIn(int number) {
        return number >= D0 ? 2 : 1;
    }

    @Override
    public List<Integer> activeVectors() {
        return core.exceptions()
                .active()
                .filter(entry -> entry.mode() == core.mode())
                .map(entry -> List.of(entry.vector()))
                .orElse(List.of());
    }

    @Override
    public Optional<RegisterSet> interrupted(int vector, RegisterSet onEntry) {
        return core.exceptions()
                .active()
                .flatMap(entry -> Optional.ofNullable(Mode.of(core.savedStatus()))
                        .map(mode -> unbank(onEntry, mode).at(entry.interrupted())));
    }

    /** An exception to the mode that it came from overwrites the link register, unless that mode is Hyp. */
    private RegisterSet unbank(RegisterSet onEntry, Mode from) {
        Mode to = core.mode();
        Map<Integer, Integer> words = new HashMap<>(onEntry.words());
        int last = to == Mode.HYP && !(from.level == 1 && from.hasSpsr()) ? Slots.SP : Slots.LR;
        for (int n = from == Mode.FIQ || to == Mode.FIQ ? FIRST_FIQ_BANKED : Slots.SP; from != to && n <= last; n++) {
            words.put(n, core.registers().get(from, n));
        }
        if (from == to && to != Mode.HYP) {
            words.remove(Slots.LR);
        }
        return new RegisterSet(onEntry.pc(), words);
    }
}
