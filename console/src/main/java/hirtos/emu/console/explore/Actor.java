package hirtos.emu.console.explore;

import hirtos.emu.core.image.Image;
import org.jspecify.annotations.Nullable;

/** A thread or an interrupt's handler, and what is known of it so far in one run. */
final class Actor {
    private static final int CALLS_KEPT = 64;
    private static final int CALLS_IN_SITE = 3;
    private static final int LONGEST_PUSH = 128;
    private static final int USUAL_FRAMES = 1024;

    /** The same in every run. */
    final String name;

    /** What a report calls it. */
    String title;

    final int core;
    final boolean isHandler;
    final Image image;

    /** Known only under a kernel of ours. */
    int priority;

    boolean atAtomicLevel;

    /** How many sections that keep other threads out it is in. */
    int locks;

    // The last instruction before which it could be preempted.
    long openCycles = -1;
    int openAddress;

    /** Null until its job's first instruction. */
    @Nullable
    Spot start;

    /** A job that begins in a critical section, where its sleep was, is taken to begin again after that. */
    boolean startIsOpen;

    /** As {@link Point#mutexes()}. Failed attempts and recursion make it wrong, which spoils only the aim. */
    long mutexes;

    final Trail trail = new Trail();

    // Its last instruction in the user's code, and the first after that, or 0.
    int usersAddress;
    int library;

    /** Whether {@link #library} is one of {@link OtherKernel#timeCalls()}. */
    boolean inTimeCall;

    /** Whether it has run the user's code since it last touched something. */
    boolean ranUsersCode;

    // The last of the user's instructions before which it could be preempted, if no other thread has run since.
    long callCycles = -1;
    int callAddress;
    private int callDepth;

    // The stack pointers that it has been seen with, unmasked, under another kernel.
    private long lowest = Long.MAX_VALUE;
    private long highest;

    // The instruction of the user's that it has run, unmasked, with the least on its stack; or 0.
    int outermost;
    long outermostStack;

    // Its stack pointer now, and the highest since it began.
    private long stack;
    private long top;

    private final int[] calls = new int[CALLS_KEPT];
    private int depth;

    Actor(String name, int core, boolean isHandler, Image image) {
        this.image = image;
        this.name = name;
        this.title = name;
        this.core = core;
        this.isHandler = isHandler;
    }

    /** Whether the two are on different cores or in different partitions, so that neither can mask the other. */
    boolean isApartFrom(Actor other) {
        return core != other.core || !image.equals(other.image);
    }

    /** A handler begins afresh each time. */
    void restart() {
        depth = 0;
        top = 0;
        usersAddress = 0;
        library = 0;
        openCycles = -1;
        callCycles = -1;
        start = null;
    }

    void called(int from) {
        calls[depth++ & (CALLS_KEPT - 1)] = from;
    }

    void returned() {
        depth = Math.max(0, depth - 1);
    }

    void runsUsersCode(int address, long cycles, boolean open) {
        usersAddress = address;
        library = 0;
        ranUsersCode = true;
        if (open) {
            callCycles = cycles;
            callAddress = address;
            callDepth = depth;
            if (stack > outermostStack) {
                outermost = address;
                outermostStack = stack;
            }
        }
    }

    int site(int address) {
        return site(address, depth);
    }

    int callSite() {
        return site(callAddress, callDepth);
    }

    private int site(int address, int callers) {
        int site = (31 * ((31 * name.hashCode()) + core)) + address;
        for (int i = callers - 1; i >= Math.max(0, callers - CALLS_IN_SITE); i--) {
            site = (1_000_003 * site) + calls[i & (CALLS_KEPT - 1)];
        }
        return site;
    }

    void runsWith(long pointer) {
        stack = pointer;
        top = Math.max(top, pointer);
    }

    /** An instruction that pushes has not yet moved the stack pointer. */
    boolean hasOnStack(long address) {
        return address >= stack - LONGEST_PUSH && address < Math.min(top, stack + USUAL_FRAMES);
    }

    void used(long pointer) {
        lowest = Math.min(lowest, pointer);
        highest = Math.max(highest, pointer);
    }

    /** How far {@code pointer} is from the part of its stack that it has used; 0 if it has used none. */
    long distanceTo(long pointer) {
        return lowest > highest ? 0 : Math.max(0, Math.max(lowest - pointer, pointer - highest));
    }
}
