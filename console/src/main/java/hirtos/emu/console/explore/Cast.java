package hirtos.emu.console.explore;

import hirtos.emu.core.Hex;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.state.ThreadNote;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Follows who is running in one program on one core. A kernel of ours says. Under any other, threads are told apart by
 * their stacks. A wrong guess spoils only the aim.
 */
final class Cast {
    /** What runs from reset. */
    static final String MAIN = "the main program";

    private static final int DEEPEST = 16;
    private static final int MOST_THREADS = 256;

    /** A stack pointer that moves further than this in one instruction is another thread's. */
    private static final int LARGEST_FRAME = 8192;

    /** How far a thread's stack pointer is taken to stray while interrupts are masked. */
    private static final int STRAY = 192;

    final Image image;
    private final int core;
    private final String suffix;
    private final Map<String, Actor> named = new HashMap<>();
    private final List<Actor> guessed = new ArrayList<>();

    /** Exceptions in progress. A synchronous one acts for whoever caused it. */
    private final List<Actor> nest = new ArrayList<>();

    private Actor thread;
    private boolean supervised;
    private boolean coreMasks = true;
    private boolean kernelMasks;
    private boolean unsure;
    private long lastStack;

    /** {@code suffix} ends each actor's name. */
    Cast(int core, Image image, String suffix) {
        this.core = core;
        this.image = image;
        this.suffix = suffix;
        thread = new Actor(MAIN + suffix, core, false, image);
        guessed.add(thread);
    }

    Actor current() {
        return nest.isEmpty() ? thread : nest.get(nest.size() - 1);
    }

    boolean isMasked() {
        return coreMasks || kernelMasks;
    }

    boolean isSupervised() {
        return supervised;
    }

    /** Call at the end. A thread that is known only by its stack is called after its outermost function. */
    void entitle() {
        List<Actor> threads = guessed.stream()
                .filter(actor -> !supervised && functionOf(actor).isPresent())
                .toList();
        for (Actor actor : threads) {
            Optional<String> function = functionOf(actor);
            int stack = (int) actor.outermostStack;
            boolean isAlone =
                    guessed.size() == 1 && image.symbols().objectAt(stack - 1).isEmpty();
            boolean hasNamesake = threads.stream()
                            .map(this::functionOf)
                            .filter(function::equals)
                            .count()
                    > 1;
            if (hasNamesake) {
                actor.title =
                        "the thread in " + function.orElseThrow() + " with its stack at " + Hex.word(stack) + suffix;
            } else if (isAlone || function.orElseThrow().equals("main")) {
                actor.title = MAIN + suffix;
            } else {
                actor.title = "the thread in " + function.orElseThrow() + suffix;
            }
        }
    }

    private Optional<String> functionOf(Actor actor) {
        return image.symbols().functionAt(actor.outermost).map(Symbol::name);
    }

    void mask(boolean masked) {
        coreMasks = masked;
        unsure |= masked;
    }

    void enter(boolean interrupt) {
        Actor entered = interrupt ? handler("an interrupt handler") : current();
        if (nest.size() == DEEPEST) {
            nest.remove(0);
        }
        nest.add(entered);
    }

    /** No handler interrupts itself, so if it is in progress already, it was left without a return. */
    void identify(String interrupt) {
        if (current().isHandler) {
            Actor handler = handler("the handler of " + interrupt);
            int earlier = nest.indexOf(handler);
            nest.subList(earlier < 0 ? nest.size() - 1 : earlier, nest.size()).clear();
            nest.add(handler);
        }
    }

    void leave() {
        if (!nest.isEmpty()) {
            nest.remove(nest.size() - 1);
        } else if (guessed.size() == 1) {
            // A kernel starts its first thread like this, so the main program must not claim the next stack.
            thread.used(lastStack);
        }
        unsure = true;
    }

    void follow(List<ThreadNote> threads, int handlers, boolean masked) {
        supervised = true;
        kernelMasks = masked;
        for (ThreadNote note : threads) {
            if (note.phase() == ThreadNote.Phase.RUNNING) {
                switchTo(named.computeIfAbsent(
                        note.id() + " " + note.name(), key -> new Actor(nameOf(note, threads), core, false, image)));
                thread.priority = note.priority();
            }
        }
        nest.subList(Math.min(handlers, nest.size()), nest.size()).clear();
        if (nest.size() < handlers) {
            nest.add(handler("the fault handler"));
        }
    }

    private String nameOf(ThreadNote note, List<ThreadNote> threads) {
        boolean hasNamesake = threads.stream()
                        .filter(other -> other.name().equals(note.name()))
                        .count()
                > 1;
        return "thread \"" + note.name() + "\"" + (hasNamesake ? " #" + note.id() : "") + suffix;
    }

    private void switchTo(Actor next) {
        if (!next.equals(thread)) {
            thread.callCycles = -1;
            thread = next;
        }
    }

    /** Call before each instruction. Kernels switch threads with interrupts masked, or by a return from an exception. */
    void see(long stack) {
        if (supervised || coreMasks) {
            return;
        }
        if (unsure || Math.abs(stack - lastStack) > LARGEST_FRAME) {
            guess(stack);
        }
        unsure = false;
        lastStack = stack;
        if (nest.isEmpty()) {
            thread.used(stack);
        }
    }

    private void guess(long stack) {
        Actor nearest = thread;
        for (Actor other : guessed) {
            nearest = other.distanceTo(stack) < nearest.distanceTo(stack) ? other : nearest;
        }
        if (!nest.isEmpty()) {
            if (!nearest.equals(thread) && nearest.distanceTo(stack) == 0) {
                nest.clear();
                switchTo(nearest);
            }
        } else if (nearest.distanceTo(stack) <= STRAY || guessed.size() == MOST_THREADS) {
            switchTo(nearest);
        } else {
            String symbol = image.symbols()
                    .objectAt((int) stack - 1)
                    .map(found -> " (" + found.name() + ")")
                    .orElse("");
            switchTo(new Actor(
                    "the thread with its stack at " + Hex.word((int) stack) + symbol + suffix, core, false, image));
            guessed.add(thread);
        }
    }

    private Actor handler(String name) {
        Actor handler = named.computeIfAbsent(name, key -> new Actor(name + suffix, core, true, image));
        handler.restart();
        return handler;
    }
}
