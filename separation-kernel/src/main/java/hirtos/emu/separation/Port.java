package hirtos.emu.separation;

import java.util.List;

/** The porting layer: all that one core's kernel asks of its processor. Times are in nanoseconds. */
public interface Port {
    long now();

    /** Has the core call {@link CoreKernel#dispatch} at {@code time}, whatever the partition does. */
    void setAlarm(long time);

    void cancelAlarm();

    /** Has the core call {@link CoreKernel#dispatch} before its next instruction, even if it is asleep. */
    void requestDispatch();

    /** Spends the time of a switch that was due at {@code since}. A late start makes it no longer. */
    void spendSwitch(long since);

    /** Gives a partition that the core does not hold its image, and the state of a reset. */
    void boot(Partition partition);

    /** Saves all that the partition can see or change. Unless {@code clockRuns}, its own clock stops. */
    void unload(Partition partition, boolean clockRuns);

    /** Gives the core this partition's state and protection, and leaves nothing of any other's. */
    void load(Partition partition);

    /** Sleeps until a dispatch is requested. If the core holds no partition, it is left with no partition's rights. */
    void idle();

    /** Makes an interrupt pending in a partition of this core, whether it is loaded or not. */
    void raise(Partition partition, int interrupt);

    /** Whether a partition could now reach exactly {@code grants}, by the hardware's own account. */
    boolean confinesTo(List<Grant> grants);

    /** Whether the live vector base is the one that the partition, which has just been loaded, last had. */
    boolean hasVectorsOf(Partition partition);
}
