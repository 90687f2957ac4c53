package hirtos.emu.arm.board;

import hirtos.emu.arm.cpu.Cluster;
import hirtos.emu.arm.cpu.CoreConfiguration;
import hirtos.emu.arm.device.CounterFrame;
import hirtos.emu.arm.device.FvpSystemRegisters;
import hirtos.emu.arm.device.Pl011;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.BoardDevice;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Clock;
import java.util.List;

/** One to four Cortex-R52 cores in the memory map of Arm's FVP BaseR. */
public final class FvpBoard implements ArmBoard {
    public static final String NAME = "fvp-r52";
    public static final int GIC = 0xAF00_0000;

    private static final long CPU_HERTZ = 500_000_000;
    private static final long COUNTER_HERTZ = 100_000_000;
    private static final int SPIS = 960;
    private static final int MPU_REGIONS = 32;
    private static final Range ROM = Range.of(0x8000_0000, 64 << 20);
    private static final Range FLASH = Range.of(0x8800_0000, 64 << 20);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "1-4 Cortex-R52 at 500 MHz, with the addresses of Arm's FVP BaseR: GICv3, four PL011, LEDs";
    }

    @Override
    public int maxCores() {
        return 4;
    }

    @Override
    public List<Range> memory() {
        return List.of(
                Range.of(0, 2L << 30), ROM, Range.of(0x8400_0000, 256 << 10), Range.of(0x8600_0000, 32 << 20), FLASH);
    }

    @Override
    public List<Speeds.Wait> waits() {
        return List.of(Speeds.Wait.DATA, Speeds.Wait.FETCH, Speeds.Wait.PERIPHERAL);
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

    @Override
    public List<BoardDevice> devices() {
        return List.of(
                BoardDevice.at("uart0", 0x9C09_0000, 37),
                BoardDevice.at("uart1", 0x9C0A_0000, 38),
                BoardDevice.at("uart2", 0x9C0B_0000, 39),
                BoardDevice.at("uart3", 0x9C0C_0000, 40),
                BoardDevice.at("sysregs", 0x9C01_0000),
                BoardDevice.at("counter-control", 0xAA43_0000),
                BoardDevice.at("counter-read", 0xAA80_0000),
                BoardDevice.at("ethernet", 0x9A00_0000, 47),
                BoardDevice.at("sp810", 0x9C02_0000),
                BoardDevice.at("watchdog", 0x9C0F_0000, 32),
                BoardDevice.at("power-controller", 0x9C10_0000),
                BoardDevice.at("timer0", 0x9C11_0000, 34),
                BoardDevice.at("timer1", 0x9C12_0000, 35),
                BoardDevice.at("virtio", 0x9C13_0000, 74),
                BoardDevice.at("rtc", 0x9C17_0000, 36),
                BoardDevice.at("timer-control", 0xAA81_0000));
    }

    @Override
    public Machine assemble(Image image, Options options, Host host) {
        Machine machine = new Machine(memory(), image, options, host);
        Clock clock = new Clock(options.speeds().hertz().orElse(CPU_HERTZ));
        Cluster cluster = new Cluster(machine, clock, new Clock(COUNTER_HERTZ), List.of());
        Assembly assembly = new Assembly(this, machine, cluster, options.cores());
        for (int core = 0; core < options.cores(); core++) {
            assembly.addCore(new CoreConfiguration(MPU_REGIONS, MPU_REGIONS, GIC, List.of()));
        }
        assembly.makeReadOnly(ROM, "the ROM");
        assembly.makeReadOnly(FLASH, "the flash");
        for (BoardDevice place : devices()) {
            assembly.map(place, make(place, assembly));
        }
        return machine;
    }

    private static Device make(BoardDevice place, Assembly assembly) {
        Machine machine = assembly.machine;
        String name = place.name();
        return switch (name) {
            case "uart0", "uart1", "uart2", "uart3" ->
                new Pl011(name, machine, assembly.inputOf(place), assembly.line(place));
            case "sysregs" -> new FvpSystemRegisters(name, machine);
            case "counter-control" -> CounterFrame.control(name, machine.warnings(), assembly.cluster.counter());
            case "counter-read" -> CounterFrame.reader(name, machine.warnings(), assembly.cluster.counter());
            default -> new Device(name, machine.warnings());
        };
    }
}
