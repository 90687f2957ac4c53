package hirtos.emu.separation.port;

import hirtos.emu.arm.board.ArmBoard;
import hirtos.emu.arm.cpu.Hcr;
import hirtos.emu.arm.cpu.InterruptController;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.Trap;
import hirtos.emu.arm.gic.Gic;
import hirtos.emu.arm.gic.Interrupt;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.separation.PartitionSpec;
import java.util.ArrayList;
import java.util.List;

/**
 * A whole GIC for one partition, kept by the kernel. Only the partition's own wires lead to it, so its firmware may do
 * anything to it, and an interrupt waits in it for as long as the partition is out.
 */
final class VirtualGic implements Stateful {
    /** To its own GIC, a partition is EL1 with no hypervisor above it. */
    private static final InterruptController.Origin UNVIRTUALISED = new InterruptController.Origin(1, false, false);

    final Gic model;

    private final PartitionSpec spec;
    private final InterruptController controller;
    private final List<Device> frames = new ArrayList<>();

    VirtualGic(ArmBoard board, PartitionSpec spec, Warnings warnings) {
        this.spec = spec;
        this.model = new Gic(board.maxCores(), board.spis(), warnings);
        this.controller = model.controller(spec.apparentCore());
        frames.add(model.distributor());
        for (int core = 0; core < model.cores(); core++) {
            frames.add(model.redistributor(core));
        }
    }

    /** As a hypervisor's own start-up code would leave it, with no interrupt enabled. */
    void reset() {
        frame(0).reset();
        model.start(spec.apparentCore());
        for (int intid = Gic.FIRST_SPI; spec.apparentCore() != 0 && intid < model.intids(); intid++) {
            interrupt(intid).setRoute(spec.apparentCore());
        }
    }

    Interrupt interrupt(int intid) {
        return model.interrupt(spec.apparentCore(), intid);
    }

    void onSignalChange(Runnable listener) {
        controller.onSignalChange(listener);
    }

    /** What it signals, as HCR.VI and HCR.VF. */
    int signals() {
        int signals = controller.signals();
        return ((signals & InterruptController.IRQ) != 0 ? Hcr.VI : 0)
                | ((signals & InterruptController.FIQ) != 0 ? Hcr.VF : 0);
    }

    /** The distributor is the first, and the cores' redistributors follow. */
    Device frame(int index) {
        return frames.get(index);
    }

    /** Does the access to the CPU interface that {@code trap} reports. Gives false if it is UNDEFINED. */
    boolean transfer(R52 core, Trap trap) {
        return core.completeTransfer(trap, controller, UNVIRTUALISED);
    }

    @Override
    public void exchange(State state) {
        model.exchange(state);
    }
}
