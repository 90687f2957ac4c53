package hirtos.emu.riscv.esp32c3;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InputQueue;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.machine.BoardDevice;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Alias;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.riscv.Timing;
import hirtos.emu.riscv.esp32c3.device.Block;
import hirtos.emu.riscv.esp32c3.device.Efuse;
import hirtos.emu.riscv.esp32c3.device.FlashCache;
import hirtos.emu.riscv.esp32c3.device.FlashController;
import hirtos.emu.riscv.esp32c3.device.FlashMmu;
import hirtos.emu.riscv.esp32c3.device.Gpio;
import hirtos.emu.riscv.esp32c3.device.InterruptMatrix;
import hirtos.emu.riscv.esp32c3.device.ResetCause;
import hirtos.emu.riscv.esp32c3.device.RtcControl;
import hirtos.emu.riscv.esp32c3.device.Syscon;
import hirtos.emu.riscv.esp32c3.device.SystemControl;
import hirtos.emu.riscv.esp32c3.device.SystemTimer;
import hirtos.emu.riscv.esp32c3.device.TimerGroup;
import hirtos.emu.riscv.esp32c3.device.Uart;
import hirtos.emu.riscv.esp32c3.device.UsbSerial;
import hirtos.emu.riscv.esp32c3.device.Wiring;
import hirtos.emu.riscv.esp32c3.rom.Rom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** One ESP32-C3: its parts wired together, and what each kind of reset does to them. */
final class Chip implements Stateful {
    private static final int STACK_TOP = 0x3FCD_E710;
    private static final int RA = 1;
    private static final int SP = 2;

    private final Machine machine;
    private final Firmware firmware;
    private final FlashMmu mmu;
    private final FlashCache cache;
    private final Rom rom;
    private final Esp32c3Hart hart;
    private final SystemControl system;
    private final RtcControl rtc;
    private final Uart console;
    private final TimerGroup firstGroup;
    private final Block permissions;

    /** Everything that a reset of the digital side reaches. */
    private final List<Device> digital = new ArrayList<>();

    private ResetCause cause = ResetCause.POWER_ON;

    Chip(Machine machine) {
        this.machine = machine;
        Warnings warnings = machine.warnings();
        Wiring wiring = new Wiring(warnings, machine.events());
        Alias instructionRam = machine.ram().newAlias(MemoryMap.IRAM);
        for (int page = 0; page < MemoryMap.IRAM.bytes() / Alias.PAGE; page++) {
            instructionRam.map(page, (int) MemoryMap.DRAM.start() + (page * Alias.PAGE));
        }
        firmware = new Firmware(machine.image(), machine.ram());
        mmu = new FlashMmu(warnings, machine.ram(), firmware.flash());
        firmware.program(mmu);

        InterruptMatrix matrix = new InterruptMatrix(warnings);
        Gpio gpio = new Gpio(warnings, matrix);
        cache = new FlashCache(wiring, () -> machine.running().clock().hertz(), Timing.flashMiss(machine.speeds()));
        rom = new Rom(machine, firmware.flash());
        hart = new Esp32c3Hart(machine, new Esp32c3Decoder(rom, cache), matrix, gpio, cache);
        machine.add(hart);
        system = new SystemControl(wiring, matrix, hart::setFrequency);
        rtc = new RtcControl(wiring, matrix, this::reset);

        InputQueue input = machine.input();
        console = governed(2, new Uart(0, wiring, matrix, machine::output, input));
        UsbSerial usb = governed(23, new UsbSerial(wiring, matrix, machine::output, input));
        input.connect(
                () -> {
                    console.refresh();
                    usb.refresh();
                },
                () -> console.awaitsInput() || usb.awaitsInput());
        governed(5, new Uart(1, wiring, matrix, machine::output, new InputQueue()));
        firstGroup = governed(13, new TimerGroup(0, wiring, matrix, this::reset));
        governed(15, new TimerGroup(1, wiring, matrix, this::reset));
        governed(29, new SystemTimer(wiring, matrix));
        digital.addAll(List.of(system, gpio, gpio.mux(), mmu, cache, new Efuse(wiring), new Syscon(wiring)));
        digital.add(new FlashController(wiring, firmware.flash()));
        digital.add(new Block("spi0", "spi", wiring));
        digital.add(new Block("analog", "analog", wiring));
        permissions = Block.inert("sensitive", wiring, "permission control");
        digital.add(permissions);
        digital.add(Block.inert("assist-debug", wiring, "watching the stack and the buses"));
        digital.add(Block.inert("saradc", wiring, "conversion"));
        mapDevices(matrix);
        machine.include(rom);
        machine.include(this);
    }

    /** {@code bit} is the block's in SYSTEM's clock-enable and reset registers. */
    private <T extends Block> T governed(int bit, T block) {
        system.govern(bit, block);
        digital.add(block);
        return block;
    }

    private void mapDevices(InterruptMatrix matrix) {
        Map<String, Device> modelled = new HashMap<>(Map.of(rtc.name(), rtc));
        digital.forEach(device -> modelled.put(device.name(), device));
        map(Range.of(MemoryMap.INTERRUPT_MATRIX, 0x1000), matrix);
        digital.add(matrix);
        for (BoardDevice place : MemoryMap.DEVICES) {
            map(place.range(), modelled.computeIfAbsent(place.name(), name -> new Device(name, machine.warnings())));
        }
        // The radio and whatever else lies between them.
        map(MemoryMap.PERIPHERALS, new Device("peripherals", machine.warnings()));
    }

    private void map(Range range, Device device) {
        machine.map((int) range.start(), range.bytes(), Timing.peripheralWait(machine.speeds()), device);
    }

    private void reset(ResetCause why) {
        if (!why.watchdog.isEmpty()) {
            machine.warnings().once(why.watchdog + " was not fed, and reset the chip");
        }
        cause = why;
        machine.requestReset();
    }

    /** Resets what the cause reaches, and does in no time what the mask ROM and a bootloader would. */
    void start() {
        // The hart first, so that a sleeping one catches up before its clock changes.
        hart.reset(machine.image().entry().orElseThrow());
        hart.setX(SP, STACK_TOP);
        hart.setX(RA, Rom.AFTER_FIRMWARE);
        if (cause.reach == ResetCause.Reach.ALL) {
            rtc.reset();
        }
        if (cause.reach != ResetCause.Reach.CPU) {
            digital.forEach(Device::reset);
            console.setUpConsole();
        }
        rtc.record(cause);
        // ESP-IDF restarts by resetting the CPU alone, and then insists on finding its locks open.
        permissions.reset();
        mmu.reset();
        cache.reset();
        cache.enable();
        OptionalLong chosen = machine.speeds().hertz();
        if (chosen.isPresent() || !firmware.isDirectBoot()) {
            system.runFromPll(chosen.orElse(SystemControl.FULL_SPEED));
        }
        if (!firmware.isDirectBoot()) {
            rtc.endFlashBoot();
            firstGroup.endFlashBoot();
        }
        rom.start(system.cpuHertz());
        firmware.load(mmu);
    }

    @Override
    public void exchange(State state) {
        cause = state.value(cause);
    }
}
