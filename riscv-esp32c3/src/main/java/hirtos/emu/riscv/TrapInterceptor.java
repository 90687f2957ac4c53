package hirtos.emu.riscv;

/** A kernel written in Java. It is offered every trap before the guest's own vectors are. */
@FunctionalInterface
public interface TrapInterceptor {
    /**
     * Nothing has changed yet: the program counter is that of the instruction that trapped or was about to run. To
     * take the trap, leave the hart where it is to go on (past an {@code ecall}, say) and return true.
     *
     * @param value what {@code mtval} would get, or the number of a {@link Cause#CONTROLLER_INTERRUPT}
     */
    boolean intercept(Cause cause, int value);
}
