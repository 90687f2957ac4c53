package hirtos.emu.arm.gic;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What the distributor's and the redistributors' registers have in common. */
abstract class Frame extends Device {
    /** Arm's Cortex-R52, r1p3. */
    static final int IMPLEMENTER = 0x0101_343B;

    Frame(String name, Warnings warnings) {
        super(name, warnings);
    }

    final void fields(int base, InterruptField field, int intids, IntFunction<@Nullable Bank> banks) {
        register(base + field.offset(), field.name()).array(field.words(intids), new FieldArray(field, banks));
    }

    /** Registers that the architecture makes RAZ/WI in a GIC like this one. */
    final void zeros(int offset, int words, String name) {
        register(offset, name).array(words, Register.Words.readOnly(index -> 0));
    }

    /** PIDR2 says GICv3, and is what drivers look for. */
    final void identity(int partNumber) {
        identification(0xFFD0, 0x44, 0, 0, 0, partNumber, 0xB4, 0x3B, 0, 0x0D, 0xF0, 0x05, 0xB1);
    }
}
