package hirtos.emu.riscv.virt;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Uart16550;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Clock;
import hirtos.emu.riscv.Clic;
import hirtos.emu.riscv.ClicHart;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.Rv32Decoder;
import hirtos.emu.riscv.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** One to four RV32IMC harts at the addresses of QEMU's {@code virt}. */
public final class VirtBoard implements Board {
    public static final String NAME = "rv32-virt";
    public static final int CLINT = 0x0200_0000;
    public static final int PLIC = 0x0C00_0000;
    public static final int UART = 0x1000_0000;

    /** Hart 0's. Each further hart's is {@link #CLIC_STRIDE} on. */
    public static final int CLIC = 0x0280_0000;

    public static final int CLIC_STRIDE = 0x1_0000;

    /** The UART's input of every hart's CLIC. */
    public static final int UART_INPUT = 16;

    private static final long CPU_HERTZ = 160_000_000;
    private static final int UART_SOURCE = 10;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "1-4 RV32IMC harts at 160 MHz, with the addresses of QEMU's virt: CLINT, PLIC, CLIC, 16550, test finisher";
    }

    @Override
    public Processor processor() {
        return Processor.RISCV;
    }

    @Override
    public int maxCores() {
        return 4;
    }

    @Override
    public List<Range> memory() {
        return List.of(Range.of(0x8000_0000, 128 << 20));
    }

    @Override
    public Machine assemble(Image image, Options options, Host host) {
        Machine machine = new Machine(memory(), image, options, host);
        Clock clock = new Clock(options.speeds().hertz().orElse(CPU_HERTZ));
        Rv32Decoder decoder = new Rv32Decoder();
        List<Hart> harts = new ArrayList<>();
        List<InterruptLine> uartLines = new ArrayList<>();
        for (int id = 0; id < options.cores(); id++) {
            ClicHart hart = new ClicHart(id, clock, machine, decoder);
            harts.add(hart);
            machine.add(hart);
            map(machine, CLIC + (id * CLIC_STRIDE), Clic.SIZE, hart.clic());
            uartLines.add(hart.clic().input(UART_INPUT));
        }

        Warnings warnings = machine.warnings();
        Plic plic = new Plic(warnings, harts);
        uartLines.add(plic.source(UART_SOURCE));
        InterruptLine uartLine = asserted -> uartLines.forEach(line -> line.set(asserted));
        Device uart = new Uart16550("uart0", warnings, machine::output, machine.input(), uartLine);
        map(machine, UART, 0x100, uart);
        map(machine, CLINT, 0x1_0000, new Clint(warnings, machine.events(), harts));
        map(machine, PLIC, 0x60_0000, plic);
        map(machine, 0x0010_0000, 0x1000, new TestFinisher(machine));

        // QEMU's other devices, so that an access is named and not just refused.
        map(machine, 0x0000_1000, 0xF000, new Device("boot-rom", warnings));
        map(machine, 0x0010_1000, 0x1000, new Device("goldfish-rtc", warnings));
        map(machine, 0x1000_1000, 0x8000, new Device("virtio", warnings));
        map(machine, 0x1010_0000, 0x18, new Device("fw-cfg", warnings));
        map(machine, 0x2000_0000, 0x400_0000, new Device("flash", warnings));
        map(machine, 0x3000_0000, 0x1000_0000, new Device("pcie", warnings));

        OptionalInt toHost = mailbox(machine, "tohost");
        if (toHost.isPresent()) {
            machine.include(new HostTargetInterface(machine, toHost.getAsInt(), mailbox(machine, "fromhost")));
        }
        return machine;
    }

    private static void map(Machine machine, int address, int size, Device device) {
        machine.map(address, size, Timing.peripheralWait(machine.speeds()), device);
    }

    private static OptionalInt mailbox(Machine machine, String symbol) {
        OptionalInt address = machine.image().symbols().addressOf(symbol);
        return address.isPresent() && machine.ram().contains(address.getAsInt(), 8) ? address : OptionalInt.empty();
    }
}
