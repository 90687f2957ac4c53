package hirtos.emu.arm.cpu;

/** A kernel written in Java. It is offered every exception before the guest's own vectors are. */
@FunctionalInterface
public interface TrapInterceptor {
    /**
     * Nothing has changed yet: the program counter is that of the instruction that trapped or was about to run. To
     * take the exception, leave the core where it is to go on (see {@link R52#skipInstruction}) and return true.
     */
    boolean intercept(Trap trap);
}
