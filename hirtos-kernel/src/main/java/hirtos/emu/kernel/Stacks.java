package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.broken;
import static hirtos.emu.kernel.Contract.require;
import static hirtos.emu.kernel.Contract.requireAddress;

import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.KernelThread.Phase;
import hirtos.emu.kernel.Settings.Extension;
import java.util.Optional;

/** What memory may be a thread's stack, and whose stack it is. */
final class Stacks {
    private final Port port;
    private final Settings settings;
    private final Layout layout;
    private final Pool<KernelThread> threads;

    Stacks(Port port, Settings settings, Layout layout, Pool<KernelThread> threads) {
        this.port = port;
        this.settings = settings;
        this.layout = layout;
        this.threads = threads;
    }

    Range forNewThread(int base, int bytes) {
        Range stack = settings.has(Extension.SHARED_STACKS) ? sharedStack(base, bytes) : privateStack(base, bytes);
        requireUnused(stack);
        return stack;
    }

    /** The live thread whose stack overlaps the range. An ended thread's stack is free for another. */
    Optional<String> ownerOf(Range range) {
        for (KernelThread thread : threads) {
            if (thread.phase != Phase.ENDED && thread.stack.overlaps(range)) {
                return Optional.of(thread.toString());
            }
        }
        return Optional.empty();
    }

    /** Any buffer will do. Its low end is aligned for the guard, and its top for the calling convention. */
    private Range sharedStack(int base, int bytes) {
        Range given = Range.of(base, Integer.toUnsignedLong(bytes));
        requireAddress(
                layout.stacks().contains(given)
                        ? layout.sharedMemory().contains(given)
                        : layout.data().contains(given),
                "the stack must lie in global data, the heap or a HIRTOS_STACK",
                base);
        long start = (given.start() + Layout.ALIGNMENT - 1) & -Layout.ALIGNMENT;
        long end = given.end() & -Dispatcher.FRAME_ALIGNMENT;
        require(
                end - start >= Layout.MIN_SHARED_STACK_BYTES,
                "the stack must have at least 192 bytes, from its first multiple of 64 on",
                given.bytes());
        return new Range(start, end);
    }

    private Range privateStack(int base, int bytes) {
        // HIRTOS_STACK rounds its array up in the same way, so the size that it was given is as good as its sizeof.
        long size = Integer.toUnsignedLong(bytes);
        Range stack = Range.of(base, (size + Layout.ALIGNMENT - 1) & -Layout.ALIGNMENT);
        Range section = layout.applicationStacks();
        requireAddress(section.contains(base), "the stack must be defined with HIRTOS_STACK", base);
        requireAddress(stack.isAligned(Layout.ALIGNMENT), "the stack must be aligned to 64 bytes", base);
        require(size <= section.end() - stack.start(), "the stack's size must be that of its HIRTOS_STACK", size);
        require(stack.bytes() >= Layout.MIN_STACK_BYTES, "the stack must have at least 1024 bytes", size);
        return stack;
    }

    private void requireUnused(Range stack) {
        Optional<String> owner = ownerOf(stack);
        if (owner.isEmpty()) {
            owner = port.stackOwnerOnAnotherCore(stack);
        }
        if (owner.isPresent()) {
            throw broken("stacks must not overlap", stack + " overlaps the stack of " + owner.get());
        }
    }
}
