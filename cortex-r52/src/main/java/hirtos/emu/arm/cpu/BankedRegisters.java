package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.Arrays;

/** R0 to R14 as each mode sees them, the SPSRs and ELR_hyp. The current mode's registers are in the core's slots. */
@SuppressWarnings("EnumOrdinal") // Only as an index into this class's own arrays.
public final class BankedRegisters implements Stateful {
    private static final int FIRST_BANKED = 8;
    private static final int MODES = Mode.values().length;
    private static final int SPSR_BITS = 0xFE1F_FFFF;

    private final int[] slots;
    private final int[] banks = new int[MODES * 16];
    private final int[] spsrs = new int[MODES];
    private Mode current = Mode.HYP;
    private int elr;

    BankedRegisters(int[] slots) {
        this.slots = slots;
    }

    public int get(Mode mode, int register) {
        int home = home(mode, register);
        return home == home(current, register) ? slots[register] : banks[home];
    }

    public void set(Mode mode, int register, int value) {
        int home = home(mode, register);
        if (home == home(current, register)) {
            slots[register] = value;
        } else {
            banks[home] = value;
        }
    }

    public int spsr(Mode mode) {
        return spsrs[mode.ordinal()];
    }

    public void setSpsr(Mode mode, int value) {
        spsrs[mode.ordinal()] = value & SPSR_BITS;
    }

    /** Where an exception taken to {@code mode} leaves its link value: ELR_hyp, or the mode's LR. */
    public int link(Mode mode) {
        return mode == Mode.HYP ? elr : get(mode, Slots.LR);
    }

    public void setLink(Mode mode, int value) {
        if (mode == Mode.HYP) {
            elr = value;
        } else {
            set(mode, Slots.LR, value);
        }
    }

    Mode mode() {
        return current;
    }

    void switchTo(Mode mode) {
        int first = mode == Mode.FIQ || current == Mode.FIQ ? FIRST_BANKED : Slots.SP;
        for (int register = first; register <= Slots.LR; register++) {
            banks[home(current, register)] = slots[register];
            slots[register] = banks[home(mode, register)];
            // A register is held in one place only, so that equal cores have equal snapshots.
            banks[home(mode, register)] = 0;
        }
        current = mode;
    }

    void reset() {
        Arrays.fill(banks, 0);
        Arrays.fill(spsrs, 0);
        elr = 0;
        current = Mode.HYP;
    }

    private static int home(Mode mode, int register) {
        boolean own = switch (mode) {
            case USER, SYSTEM -> false;
            case FIQ -> register >= FIRST_BANKED;
            case HYP -> register == Slots.SP;
            default -> register >= Slots.SP;
        };
        return (own ? mode.ordinal() * 16 : 0) + register;
    }

    @Override
    public void exchange(State state) {
        state.each(banks);
        state.each(spsrs);
        current = state.value(current);
        elr = state.of(elr);
    }
}
