package hirtos.emu.kernel;

import hirtos.emu.core.Hex;

/** Checks a service's preconditions. A check that passes builds no text and allocates nothing. */
final class Contract {
    private Contract() {}

    static void require(boolean condition, String rule) {
        if (!condition) {
            throw new KernelFault.BrokenContract(rule);
        }
    }

    /** Also says which object the rule was broken on, and what state it is in. */
    static void require(boolean condition, String rule, KernelObject culprit) {
        if (!condition) {
            throw broken(rule, culprit.describe());
        }
    }

    /** Also shows the number that broke the rule, as unsigned. */
    static void require(boolean condition, String rule, long given) {
        if (!condition) {
            throw broken(rule, "got " + Long.toUnsignedString(given));
        }
    }

    static void requireAddress(boolean condition, String rule, int given) {
        if (!condition) {
            throw broken(rule, "got " + Hex.word(given));
        }
    }

    static KernelFault.BrokenContract broken(String rule, String circumstance) {
        return new KernelFault.BrokenContract(rule + " (" + circumstance + ")");
    }
}
