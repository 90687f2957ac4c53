package hirtos.emu.riscv.esp32c3;

import hirtos.emu.core.image.EspFlash;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Clock;
import hirtos.emu.riscv.Cause;
import hirtos.emu.riscv.Csr;
import hirtos.emu.riscv.CsrAccess;
import hirtos.emu.riscv.CsrFile;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.Pmp;
import hirtos.emu.riscv.esp32c3.device.FlashCache;
import hirtos.emu.riscv.esp32c3.device.Gpio;
import hirtos.emu.riscv.esp32c3.device.InterruptMatrix;
import hirtos.emu.riscv.esp32c3.rom.Rom;
import java.util.List;

/** The ESP32-C3's CPU, where it differs from the standard (technical reference manual, chapter 1). */
final class Esp32c3Hart extends Hart {
    private static final long RESET_HERTZ = 20_000_000;
    private static final int VECTOR_ALIGNMENT = 256;

    private static final int TCONTROL = 0x7A5;
    private static final int MPCER = 0x7E0;
    private static final int MPCMR = 0x7E1;
    private static final int MPCCR = 0x7E2;

    /** The counter's three registers again, for user mode. */
    private static final int PCER = 0x800;

    private static final int GPIO_OEN = 0x803;
    private static final int GPIO_IN = 0x804;
    private static final int GPIO_OUT = 0x805;

    private final InterruptMatrix matrix;
    private final Gpio gpio;
    private final FlashCache cache;
    private final PerformanceCounter counter = new PerformanceCounter(this);
    private int gpioEnable;
    private int gpioOut;

    Esp32c3Hart(Machine machine, Decoder decoder, InterruptMatrix matrix, Gpio gpio, FlashCache cache) {
        super(0, new Clock(RESET_HERTZ), machine, decoder);
        this.matrix = matrix;
        this.gpio = gpio;
        this.cache = cache;
        pmp().dropPriorities();
        matrix.connect(this::interruptsChanged);
    }

    @Override
    protected boolean hasController() {
        return true;
    }

    @Override
    protected int requested() {
        return matrix.highest() == InterruptMatrix.NO_LINE ? NO_INTERRUPT : matrix.highest();
    }

    @Override
    protected long requests() {
        return Integer.toUnsignedLong(matrix.requests());
    }

    @Override
    protected void enterHandler(Cause cause, int value) {
        super.enterHandler(cause, value);
        charge(cache.fetch(pc));
    }

    @Override
    protected void returned() {
        charge(cache.fetch(pc));
    }

    /** Waits for the cache after an effect that has jumped. */
    Effect.Flow fetchAfter(Effect.Flow flow) {
        charge(flow == Effect.Flow.JUMPED ? cache.fetch(pc) : 0);
        return flow;
    }

    Effect.Flow fetchFault(int address) {
        accessFault(address, Access.FETCH, false);
        return Effect.Flow.TRAPPED;
    }

    /** One range for all, so that translated code in IRAM and in flash can call each other directly. */
    @Override
    protected Range fetchable(int address) {
        return MemoryMap.INSTRUCTION_BUS.contains(address) ? MemoryMap.INSTRUCTION_BUS : Range.EMPTY;
    }

    @Override
    protected boolean holdsCode(int address) {
        return MemoryMap.INSTRUCTION_BUS.contains(address) && super.holdsCode(address);
    }

    /** Flash and ROM can only be read, and never through a table: each read is timed or looked at here. */
    @Override
    protected boolean admit(int address, int size, Access access) {
        int last = address + size - 1;
        boolean flash = EspFlash.inWindow(address);
        if (!flash && !Rom.CODE.contains(address) && !Rom.DATA.contains(address)) {
            return super.admit(address, size, access);
        }
        boolean denied =
                permitted(address, access).isEmpty() || permitted(last, access).isEmpty();
        if (denied || access == Access.WRITE || !bus.answers(address, size)) {
            accessFault(address, access, denied);
            return false;
        }
        if (flash) {
            charge((long) cache.access(address) + cache.access(last));
        } else if (!Rom.holdsData(address)) {
            warn("the mask ROM's contents are not modelled: it reads as zero");
        }
        return true;
    }

    @Override
    public String describe(Cause cause, int value) {
        String standard = super.describe(cause, value);
        boolean readOnly = EspFlash.inWindow(value) || Rom.CODE.contains(value) || Rom.DATA.contains(value);
        String why = switch (cause) {
            case STORE_FAULT -> readOnly ? "flash and ROM are read-only" : null;
            case FETCH_FAULT ->
                bus.ram().contains(value, 2) && !holdsCode(value) ? "code cannot run from the data bus" : null;
            case ILLEGAL_INSTRUCTION ->
                isAbsentCsr(value)
                        ? "the ESP32-C3 lacks this CSR; it counts cycles in CSR 0x7e2, and has no mie or mip"
                        : null;
            default -> null;
        };
        return why == null ? standard : standard.substring(0, standard.indexOf('(') + 1) + why + ")";
    }

    private static boolean isAbsentCsr(int word) {
        Csr csr = Csr.at(word >>> 20);
        return (word & 0x7F) == 0x73 && (word & 0x3000) != 0 && csr != null && !has(csr, (word >>> 20) - csr.number);
    }

    private static boolean has(Csr csr, int index) {
        return switch (csr) {
            case MSTATUS, MISA, MTVEC, MSCRATCH, MEPC, MCAUSE, MTVAL, TSELECT, MVENDORID, MARCHID, MIMPID, MHARTID ->
                true;
            case PMPCFG -> index < Pmp.ENTRIES / 4;
            case PMPADDR -> index < Pmp.ENTRIES;
            case TDATA -> index < 2;
            default -> false;
        };
    }

    @Override
    protected boolean isMonotonic(int number) {
        return (number == PCER + 2 || (number == MPCCR && !inUserMode()))
                && (counter.events() & PerformanceCounter.CYCLES) != 0;
    }

    @Override
    protected long exchangeCsr(int number, CsrAccess access) {
        Csr csr = Csr.at(number);
        if (csr == null) {
            return inUserMode() && number < PCER ? ILLEGAL : exchangeCustom(number, access);
        }
        long old = has(csr, number - csr.number) ? super.exchangeCsr(number, access) : ILLEGAL;
        if (old == ILLEGAL) {
            return old;
        }
        int value = access.applyTo((int) old);
        if (csr == Csr.MTVEC) {
            setVector(value);
        } else if (csr == Csr.MSTATUS) {
            // There is no MPRV, and MPP's upper bit is tied to its lower.
            int previousMode = (value & (1 << 11)) == 0 ? 0 : CsrFile.STATUS_MPP;
            csrs().write(csr, (value & ~(CsrFile.STATUS_MPRV | CsrFile.STATUS_MPP)) | previousMode);
        }
        return switch (csr) {
            case MVENDORID -> 0x612;
            case MARCHID -> 0x8000_0001L;
            case MIMPID -> 1;
            default -> old;
        };
    }

    private void setVector(int base) {
        csrs().write(Csr.MTVEC, (base & -VECTOR_ALIGNMENT) | 1);
    }

    private long exchangeCustom(int number, CsrAccess access) {
        int old;
        switch (number) {
            case MPCER, PCER -> {
                old = counter.events();
                counter.set(access.applyTo(old), counter.mode(), counter.count());
                if ((counter.events() & PerformanceCounter.CYCLES) == 0
                        && counter.events() > PerformanceCounter.INSTRUCTIONS) {
                    warn("counting events other than cycles and instructions is not modelled");
                }
            }
            case MPCMR, PCER + 1 -> {
                old = counter.mode();
                counter.set(counter.events(), access.applyTo(old), counter.count());
            }
            case MPCCR, PCER + 2 -> {
                old = counter.count();
                if (access.writes()) {
                    counter.set(counter.events(), counter.mode(), access.applyTo(old));
                }
            }
            case GPIO_OEN -> {
                old = gpioEnable;
                setGpio(gpioOut, access.applyTo(old));
            }
            case GPIO_OUT -> {
                old = gpioOut;
                setGpio(access.applyTo(old), gpioEnable);
            }
            case GPIO_IN -> {
                return access.writes() ? ILLEGAL : gpio.dedicatedInputs();
            }
            case TCONTROL -> {
                return super.exchangeCsr(Csr.TSELECT.number, access);
            }
            default -> {
                return ILLEGAL;
            }
        }
        return Integer.toUnsignedLong(old);
    }

    private void setGpio(int values, int enables) {
        gpioOut = values & 0xFF;
        gpioEnable = enables & 0xFF;
        gpio.setDedicated(gpioOut, gpioEnable);
    }

    @Override
    public void reset(int entry) {
        super.reset(entry);
        setVector(0);
        counter.reset();
        setGpio(0, 0);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        counter.exchange(state);
        gpioEnable = state.of(gpioEnable);
        gpioOut = state.of(gpioOut);
    }

    @Override
    protected List<Inspectable.Sheet> interruptSheets() {
        return List.of(interruptSheet(
                "the interrupt matrix's lines",
                Integer.toUnsignedLong(matrix.enabledLines()),
                Integer.toUnsignedLong(matrix.requests()),
                matrix::priorityOf));
    }
}
