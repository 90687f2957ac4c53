package hirtos.emu.riscv.esp32c3.rom;

/**
 * What one of the {@link Routines} keeps on the guest's stack: scratch space, the return address, and variables that
 * start as its arguments. They lie just below any further arguments, so that a {@code va_list} can run through them all.
 */
final class Frame {
    private static final int VARIABLES = 8;
    private static final int LINK_BYTES = 16;

    final Call call;

    /** The address of its scratch space. */
    int scratch;

    private final Routines routines;
    private final int bytes;
    private int step;
    private boolean departed;

    Frame(Call call, Routines routines, int scratchBytes) {
        this.call = call;
        this.routines = routines;
        this.bytes = scratchBytes + LINK_BYTES + (4 * VARIABLES);
        this.scratch = call.hart.x(Call.SP);
    }

    Frame enter() {
        scratch -= bytes;
        set(-1, call.next);
        for (int i = 0; i < VARIABLES; i++) {
            set(i, call.arg(i));
        }
        call.hart.setX(Call.SP, scratch);
        return this;
    }

    /** Runs a step, and says whether the hart has been sent elsewhere. */
    boolean runs(Routines.Step body, int address) {
        step = address;
        body.run(this);
        return departed;
    }

    int addressOf(int variable) {
        return scratch + bytes - (4 * (VARIABLES - variable));
    }

    int get(int variable) {
        return call.word(addressOf(variable));
    }

    void set(int variable, int value) {
        call.setWord(addressOf(variable), value);
    }

    /** Gives the sum. */
    int add(int variable, int amount) {
        int sum = get(variable) + amount;
        set(variable, sum);
        return sum;
    }

    /** What the step before got from its call, or 0 if it made none. */
    int result() {
        return call.arg(0);
    }

    /** The call returns to the next step. */
    void call(int function, int... arguments) {
        call.hart.setX(Call.RA, step + 4);
        go(function, arguments);
    }

    void call(String routine, int... arguments) {
        call(routines.entryOf(routine), arguments);
    }

    void call(Syscall syscall, int... arguments) {
        call(syscall.in(call), arguments);
    }

    /** Goes on so many steps later, or earlier. */
    void skip(int steps) {
        go(step + (4 * steps), 0);
    }

    void leave(int value) {
        go(pop(), value);
    }

    /** Leaves with -1 if the last call gave that. */
    void leaveOnError() {
        if (result() == -1) {
            leave(-1);
        }
    }

    /** A tail call. */
    void become(String routine, int... arguments) {
        call.hart.setX(Call.RA, pop());
        go(routines.entryOf(routine), arguments);
    }

    private int pop() {
        int link = get(-1);
        call.hart.setX(Call.SP, scratch + bytes);
        return link;
    }

    private void go(int address, int... arguments) {
        for (int i = 0; i < arguments.length; i++) {
            call.hart.setX(Call.A0 + i, arguments[i]);
        }
        call.next = address;
        departed = true;
    }
}
