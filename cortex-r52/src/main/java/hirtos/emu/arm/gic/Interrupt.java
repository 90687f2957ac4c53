package hirtos.emu.arm.gic;

import hirtos.emu.core.device.InterruptLine;

/** One interrupt, for Java code. It is a view: the state is the GIC's, and the same that its registers show. */
public final class Interrupt implements InterruptLine {
    private final Bank bank;
    private final int index;
    private final int bit;

    Interrupt(Bank bank, int index) {
        this.bank = bank;
        this.index = index;
        this.bit = 1 << index;
    }

    public int intid() {
        return bank.firstIntid + index;
    }

    /** Drives its wire. */
    @Override
    public void set(boolean asserted) {
        if (asserted != ((bank.asserted & bit) != 0)) {
            bank.asserted ^= bit;
            bank.latched |= bank.asserted & bank.edge & bit;
            bank.changed();
            InterruptLine tap = bank.taps[index];
            if (tap != null) {
                tap.set(asserted);
            }
        }
    }

    public boolean isAsserted() {
        return (bank.asserted & bit) != 0;
    }

    /** Has every later change of its wire drive {@code line} too. */
    public void forwardTo(InterruptLine line) {
        bank.taps[index] = line;
    }

    public boolean isEnabled() {
        return (bank.enabled & bit) != 0;
    }

    public void setEnabled(boolean enabled) {
        bank.enabled = Bank.with(bank.enabled, bit, enabled);
        bank.changed();
    }

    public boolean isPending() {
        return (bank.pending() & bit) != 0;
    }

    /** A level-sensitive interrupt stays pending while its wire is asserted. */
    public void setPending(boolean pending) {
        bank.latched = Bank.with(bank.latched, bit, pending);
        bank.changed();
    }

    public boolean isActive() {
        return (bank.active & bit) != 0;
    }

    public void setActive(boolean active) {
        bank.active = Bank.with(bank.active, bit, active);
        bank.changed();
    }

    public boolean isEdgeTriggered() {
        return (bank.edge & bit) != 0;
    }

    public Group group() {
        return Group.of((bank.groupOne & bit) != 0);
    }

    public void setGroup(Group group) {
        bank.groupOne = Bank.with(bank.groupOne, bit, group == Group.ONE);
        bank.changed();
    }

    /** From 0, the most urgent, to 0xF8 in steps of 8. */
    public int priority() {
        return bank.priorities[index] & 0xFF;
    }

    public void setPriority(int priority) {
        bank.priorities[index] = (byte) (priority & Gic.PRIORITY_BITS);
        bank.changed();
    }

    /** Sends an SPI to an affinity, which is a core's number. It has no effect on an SGI or a PPI. */
    public void setRoute(int affinity) {
        if (intid() >= Gic.FIRST_SPI) {
            bank.routes[index] = affinity & 0xFF_FFFF;
            bank.changed();
        }
    }

    void acknowledge() {
        bank.latched &= ~bit;
        setActive(true);
    }
}
