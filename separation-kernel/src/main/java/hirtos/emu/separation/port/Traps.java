package hirtos.emu.separation.port;

import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.Syndrome;
import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.arm.cpu.Trap;
import hirtos.emu.arm.cpu.TrapInterceptor;
import hirtos.emu.core.Hex;
import hirtos.emu.separation.Grant;
import hirtos.emu.separation.Partition;
import java.util.List;

/** Gives each of a core's exceptions to whom it is for: the kernel, the partition's own HiRTOS, or its vectors. */
final class Traps implements TrapInterceptor {
    static final int HYPERCALL_CYCLES = 30;

    private static final int VECTOR_TABLE_BYTES = 0x20;

    private final Guests guests;
    private final R52Port port;
    private final R52 core;

    Traps(Guests guests, R52Port port) {
        this.guests = guests;
        this.port = port;
        this.core = port.core;
    }

    @Override
    public boolean intercept(Trap trap) {
        Guest guest = port.held();
        if (guest == null || trap.kind() == Trap.Kind.IRQ) {
            port.dispatch();
        } else if (trap.level() == 1) {
            return forGuest(guest, trap);
        } else if (trap.kind() == Trap.Kind.HYPERVISOR_CALL && trap.immediate() == 0) {
            hypercall(guest.partition);
        } else if (trap.exceptionClass() == Syndrome.WAIT) {
            core.skipInstruction();
            port.putToSleep();
        } else if (trap.exceptionClass() == Syndrome.CP15 || trap.exceptionClass() == Syndrome.CP15_WIDE) {
            if (!guest.gic.transfer(core, trap)) {
                core.undefined();
            }
        } else {
            fault(trap, explain(guest, trap));
        }
        return true;
    }

    /** A partition takes its own exceptions, unless its vectors would lead out of its memory and hide the cause. */
    private boolean forGuest(Guest guest, Trap trap) {
        if (guest.rtos != null && guest.rtos.intercept(trap)) {
            return true;
        }
        int base = (int) core.system().read(SysReg.VBAR);
        if (guest.owns(base) && guest.owns(base + VECTOR_TABLE_BYTES - Integer.BYTES)) {
            return false;
        }
        fault(trap, "there is no vector table: VBAR is " + Hex.word(base) + ", outside the partition's memory");
        return true;
    }

    private void hypercall(Partition caller) {
        int address = core.address();
        core.skipInstruction();
        core.charge(HYPERCALL_CYCLES);
        core.slots[0] = guests.partitions.hypercall(caller, core.slots[0], core.slots[1], address);
    }

    private String explain(Guest guest, Trap trap) {
        if (trap.kind() == Trap.Kind.HYPERVISOR_CALL) {
            return "a hypercall is hvc #0, with its number in r0";
        }
        for (Partition other : guests.partitions.all()) {
            for (Grant grant : other.spec().grants()) {
                if (grant.kind() == Grant.Kind.MEMORY && grant.range().contains(trap.address())) {
                    return "that is the memory of " + other;
                }
            }
        }
        return guests.board.devices().stream()
                .filter(device -> device.range().contains(trap.address())
                        && !guest.partition.spec().hasDevice(device.name()))
                .findFirst()
                .map(device -> "that is device '" + device.name() + "', which the manifest does not give it")
                .orElse("the manifest does not allow it this access");
    }

    private void fault(Trap trap, String detail) {
        guests.machine.fault(core, core.describe(trap), core.address(), List.of(detail));
    }
}
