package hirtos.emu.arm.gic;

import hirtos.emu.core.state.State;

/** One core's CPU interface, with its SGIs and PPIs. Of equal priorities, the lowest INTID comes first. */
public final class PhysicalInterface extends CpuInterface {
    final int core;
    final Bank bank;

    /** GICR_WAKER.ProcessorSleep. */
    boolean asleep = true;

    private final Gic gic;

    PhysicalInterface(Gic gic, int core) {
        this.gic = gic;
        this.core = core;
        this.bank = new Bank(0, this::bankChanged);
    }

    private void bankChanged() {
        gic.reportPending(bank);
        update();
    }

    /** It looks only at interrupts that are ready, which are seldom more than one. */
    @Override
    void search() {
        int open = groups & gic.groups();
        search(bank, open);
        for (int banks = gic.readyBanks(); banks != 0; banks &= banks - 1) {
            search(gic.spis(Integer.numberOfTrailingZeros(banks)), open);
        }
    }

    private void search(Bank in, int open) {
        for (int ready = in.ready() & in.inGroups(open); ready != 0; ready &= ready - 1) {
            int i = Integer.numberOfTrailingZeros(ready);
            if (in.firstIntid == 0 || in.routes[i] == core) {
                offer(in.firstIntid + i, in.priorities[i] & 0xFF, Group.of(((in.groupOne >>> i) & 1) != 0));
            }
        }
    }

    @Override
    void activateBest() {
        gic.acknowledge(core, bestIntid);
    }

    @Override
    public void deactivate(int intid) {
        if (intid >= 0 && intid < gic.intids()) {
            gic.interrupt(core, intid).setActive(false);
        }
    }

    @Override
    void reset() {
        bank.reset();
        asleep = true;
        super.reset();
    }

    @Override
    void exchange(State state) {
        bank.exchange(state);
        asleep = state.of(asleep);
        super.exchange(state);
    }
}
