package hirtos.emu.kernel;

/** What the search's calls mean, for one kind of mutex and condvar. Events and a handler's return are the model's own. */
sealed interface Moves permits StrictMoves, FlexibleMoves {
    int FIRST_THREAD = KernelThread.TICK + 1;
    int CONDVAR = 0;

    /** Whether the contract lets an application thread make this call now. */
    boolean isPossible(Move move, KernelThread caller);

    void perform(Move move);
}
