package hirtos.emu.arm.gic;

import hirtos.emu.core.device.Register;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The registers of one {@link InterruptField}. Those of interrupts that are absent read as zero and ignore writes. */
final class FieldArray implements Register.Words {
    private final InterruptField field;
    private final IntFunction<@Nullable Bank> banks;
    private final int wordsInBank;

    FieldArray(InterruptField field, IntFunction<@Nullable Bank> banks) {
        this.field = field;
        this.banks = banks;
        this.wordsInBank = field.words(Bank.SIZE);
    }

    @Override
    public int read(int index) {
        Bank bank = banks.apply(index / wordsInBank);
        return bank == null ? 0 : read(bank, index % wordsInBank);
    }

    private int read(Bank bank, int word) {
        return switch (field) {
            case IGROUPR -> bank.groupOne;
            case ISENABLER, ICENABLER -> bank.enabled;
            case ISPENDR, ICPENDR -> bank.pending();
            case ISACTIVER, ICACTIVER -> bank.active;
            case IPRIORITYR -> priorities(bank, word);
            case ICFGR -> spread(bank.edge >>> (16 * word));
            case IROUTER -> word % 2 == 0 ? bank.routes[word / 2] : 0;
        };
    }

    @Override
    public void write(int index, int value, int lanes) {
        Bank bank = banks.apply(index / wordsInBank);
        if (bank == null) {
            return;
        }
        int word = index % wordsInBank;
        int merged = (read(bank, word) & ~lanes) | value;
        switch (field) {
            case IGROUPR -> bank.groupOne = merged;
            case ISENABLER -> bank.enabled |= value;
            case ICENABLER -> bank.enabled &= ~value;
            case ISPENDR -> bank.latched |= value;
            case ICPENDR -> bank.latched &= ~value;
            case ISACTIVER -> bank.active |= value;
            case ICACTIVER -> bank.active &= ~value;
            case IPRIORITYR -> {
                for (int i = 0; i < 4; i++) {
                    bank.priorities[(4 * word) + i] = (byte) ((merged >>> (8 * i)) & Gic.PRIORITY_BITS);
                }
            }
            case ICFGR -> bank.setEdge((bank.edge & ~(0xFFFF << (16 * word))) | (gather(merged) << (16 * word)));
            case IROUTER -> {
                // There is no Aff3 and no 1-of-N routing.
                if (word % 2 == 0) {
                    bank.routes[word / 2] = merged & 0xFF_FFFF;
                }
            }
        }
        bank.changed();
    }

    private static int priorities(Bank bank, int word) {
        int packed = 0;
        for (int i = 0; i < 4; i++) {
            packed |= (bank.priorities[(4 * word) + i] & 0xFF) << (8 * i);
        }
        return packed;
    }

    /** Bit n becomes the upper bit of pair n. */
    private static int spread(int edges) {
        int pairs = 0;
        for (int i = 0; i < 16; i++) {
            pairs |= ((edges >>> i) & 1) << ((2 * i) + 1);
        }
        return pairs;
    }

    private static int gather(int pairs) {
        int edges = 0;
        for (int i = 0; i < 16; i++) {
            edges |= ((pairs >>> ((2 * i) + 1)) & 1) << i;
        }
        return edges;
    }
}
