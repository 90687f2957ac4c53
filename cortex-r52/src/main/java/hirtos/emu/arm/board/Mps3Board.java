package hirtos.emu.arm.board;

import hirtos.emu.arm.cpu.Cluster;
import hirtos.emu.arm.cpu.CoreConfiguration;
import hirtos.emu.arm.device.CmsdkUart;
import hirtos.emu.arm.device.DualTimer;
import hirtos.emu.arm.device.FpgaIo;
import hirtos.emu.arm.device.OrGate;
import hirtos.emu.arm.device.Scc;
import hirtos.emu.arm.device.Watchdog;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.BoardDevice;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Arm's MPS3 with the AN536 image, as QEMU has it: one or two Cortex-R52 cores. */
public final class Mps3Board implements ArmBoard {
    public static final String NAME = "mps3-an536";
    public static final int GIC = 0xF000_0000;

    private static final long BOARD_HERTZ = 50_000_000;

    /** QEMU's default for this core, which the board does not change. */
    private static final long COUNTER_HERTZ = 62_500_000;

    private static final int SPIS = 96;
    private static final int MPU_REGIONS = 16;
    private static final int TCM_BYTES = 32 << 10;
    private static final int SHARED_UARTS = 4;
    private static final int CORE_UART = 0xE7C0_0000;
    private static final Range ATCM = Range.of(0, TCM_BYTES);
    private static final Range QSPI = Range.of(0x0800_0000, 8 << 20);
    private static final Range BRAM = Range.of(0x1000_0000, 512 << 10);
    private static final Range DDR = Range.of(0x2000_0000, 3L << 30);
    private static final Range CORE_RAM = Range.of(0xE7C0_1000, 4 << 10);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "1-2 Cortex-R52 at 50 MHz, as QEMU's mps3-an536: TCMs, GICv3, CMSDK UARTs, dual timer, watchdog, LEDs";
    }

    @Override
    public int maxCores() {
        return 2;
    }

    @Override
    public List<Range> memory() {
        List<Range> banks = new ArrayList<>(List.of(ATCM, QSPI, BRAM, DDR, CORE_RAM));
        banks.addAll(tcms(0));
        banks.addAll(tcms(1));
        return banks;
    }

    /**
     * All of these addresses are also the FVP's DRAM. But its firmware is linked at 0 or 0x0800_0000, and has no
     * reason to keep variables where this board's two RAMs start.
     */
    @Override
    public boolean recognizes(Image image) {
        List<Range> usual = List.of(ATCM, QSPI, BRAM, Range.of((int) DDR.start(), 256 << 20));
        return image.fits(usual) && image.freeIn(usual).end() > BRAM.start();
    }

    @Override
    public List<Speeds.Wait> waits() {
        return List.of(Speeds.Wait.DATA, Speeds.Wait.FETCH, Speeds.Wait.TCM, Speeds.Wait.PERIPHERAL);
    }

    @Override
    public int mpuRegions() {
        return MPU_REGIONS;
    }

    @Override
    public int spis() {
        return SPIS;
    }

    @Override
    public int gic() {
        return GIC;
    }

    /** The first two UARTs share an address: each is one core's own. */
    @Override
    public List<BoardDevice> devices() {
        List<BoardDevice> devices = new ArrayList<>();
        for (int n = 0; n < 2; n++) {
            devices.add(BoardDevice.at("uart" + n, CORE_UART, 16, 17, 18, 19));
        }
        for (int n = 0; n < SHARED_UARTS; n++) {
            int address = 0xE020_5000 + (n * 0x1000);
            devices.add(BoardDevice.at("uart" + (n + 2), address, 37 + (2 * n), 38 + (2 * n), 45 + n, 49));
        }
        Collections.addAll(
                devices,
                BoardDevice.at("watchdog", 0xE010_0000, 32),
                BoardDevice.at("dualtimer", 0xE010_1000, 33, 34, 35),
                BoardDevice.at("scc", 0xE020_0000),
                BoardDevice.at("fpgaio", 0xE020_2000),
                BoardDevice.at("i2s-audio", 0xE020_1000),
                BoardDevice.at("clcd", 0xE020_9000),
                BoardDevice.at("rtc", 0xE020_A000, 36),
                BoardDevice.at("ethernet", 0xE030_0000, 50),
                BoardDevice.at("usb", 0xE030_1000),
                BoardDevice.at("qspi-write-config", 0xE060_0000));
        for (int n = 0; n < 4; n++) {
            devices.add(BoardDevice.at("gpio" + n, 0xE000_0000 + (n * 0x1000)));
        }
        for (int n = 0; n < 3; n++) {
            devices.add(BoardDevice.at("spi" + n, 0xE010_4000 + (n * 0x1000), 54 + n));
        }
        for (int n = 0; n < 5; n++) {
            devices.add(BoardDevice.at("i2c" + n, (n < 2 ? 0xE010_2000 : 0xE010_5000) + (n * 0x1000)));
        }
        return devices;
    }

    @Override
    public Machine assemble(Image image, Options options, Host host) {
        Machine machine = new Machine(memory(), image, options, host);
        List<Range> allTcms = new ArrayList<>(memory());
        allTcms.removeAll(List.of(QSPI, BRAM, DDR, CORE_RAM));
        Clock clock = new Clock(BOARD_HERTZ);
        Clock coreClock = new Clock(options.speeds().hertz().orElse(BOARD_HERTZ));
        Cluster cluster = new Cluster(machine, coreClock, new Clock(COUNTER_HERTZ), allTcms);
        Assembly assembly = new Assembly(this, machine, cluster, options.cores());
        for (int core = 0; core < options.cores(); core++) {
            assembly.addCore(new CoreConfiguration(MPU_REGIONS, MPU_REGIONS, GIC, tcms(core)));
        }
        assembly.makeReadOnly(QSPI, "the QSPI flash");
        List<BoardDevice> devices = devices();
        int uarts = maxCores() + SHARED_UARTS;
        addCoreUarts(assembly, devices.subList(0, options.cores()));
        addSharedUarts(assembly, devices.subList(maxCores(), uarts));
        for (BoardDevice place : devices.subList(uarts, devices.size())) {
            assembly.map(place, make(place, assembly, clock));
        }
        if (options.cores() > 1) {
            machine.attach(new PrivateRam(machine, CORE_RAM));
        }
        return machine;
    }

    private static List<Range> tcms(int core) {
        int base = 0xEE00_0000 + (core * 0x40_0000);
        return List.of(
                Range.of(base, TCM_BYTES),
                Range.of(base + 0x10_0000, TCM_BYTES),
                Range.of(base + 0x20_0000, TCM_BYTES));
    }

    private static void addCoreUarts(Assembly assembly, List<BoardDevice> places) {
        List<Device> uarts = new ArrayList<>();
        for (int core = 0; core < places.size(); core++) {
            List<InterruptLine> lines = assembly.lines(places.get(core), core);
            uarts.add(uart(assembly, places.get(core), lines, lines.get(3)));
        }
        assembly.mapPerCore(places.get(0), uarts);
    }

    private static void addSharedUarts(Assembly assembly, List<BoardDevice> places) {
        OrGate overruns = new OrGate(assembly.lines(places.get(0), 0).get(3));
        assembly.machine.include(overruns);
        for (int n = 0; n < places.size(); n++) {
            BoardDevice place = places.get(n);
            assembly.map(place, uart(assembly, place, assembly.lines(place, 0), overruns.input(n)));
        }
    }

    private static Device uart(Assembly assembly, BoardDevice place, List<InterruptLine> lines, InterruptLine overrun) {
        CmsdkUart.Lines wires = new CmsdkUart.Lines(lines.get(0), lines.get(1), lines.get(2), overrun);
        return new CmsdkUart(place.name(), assembly.machine, assembly.inputOf(place), wires);
    }

    private static Device make(BoardDevice place, Assembly assembly, Clock clock) {
        Machine machine = assembly.machine;
        String name = place.name();
        return switch (name) {
            case "watchdog" -> new Watchdog(name, machine, clock, assembly.line(place));
            case "dualtimer" -> new DualTimer(name, machine, clock, assembly.lines(place, 0));
            case "scc" -> new Scc(name, machine.warnings());
            case "fpgaio" -> new FpgaIo(name, machine, clock);
            default -> new Device(name, machine.warnings());
        };
    }
}
