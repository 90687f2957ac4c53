package hirtos.emu.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/**
 * Faults of the original HiRTOS, under the numbers that docs/kernel-checks.md gives them, and others for each check of
 * liveness and of the extensions. Each is an edit to a copy of the kernel's source, which is compiled and loaded beside
 * the real one.
 */
@SuppressWarnings("ImmutableEnumChecker") // The list is made by List.of.
enum SeededFault {
    A1_PRIORITY_CHANGES_BEFORE_UNLINKING(
            "KernelThread", "ThreadQueue home = queue;", "ThreadQueue home = queue; priority = newPriority;"),
    A2_INHERITANCE_IS_ONE_STEP("Priorities", "thread = thread.blocker()", "thread = null"),
    A2_A_TIME_OUT_LEAVES_THE_BOOST("MutexServices", "requireNonNull(waiter.blocker());", "waiter;"),
    A3_RELEASE_DROPS_TO_THE_BASE(
            "MutexServices", "KernelThread heir =", "owner.setPriority(owner.basePriority); KernelThread heir ="),
    A4_RELEASE_WITHOUT_WAITERS_DOES_NOT_RESCHEDULE("Kernel", "decoder.serve(call, arguments);", """
            boolean quiet = call == Call.MUTEX_RELEASE && scheduler.current().newestMutex.waiters.isEmpty();
            decoder.serve(call, arguments);
            if (quiet) { Property.checkAll(this); return; }
            """),
    A7_A_WAIT_RELEASES_BEFORE_IT_QUEUES(
            "CondvarServices",
            "caller.lentMutex = mutex;",
            "caller.lentMutex = mutex; if (scheduler.runQueue.topPriority() > caller.priority) { return true; }",
            "Dispatcher",
            "scheduler.reschedule();",
            "scheduler.reschedule(); scheduler.finishWait();",
            "Scheduler",
            "void chargeTick() {",
            """
            void finishWait() {
                while (current.lentMutex != null) {
                    current.awaitedCondvar = pools.condvars.get(0);
                    current.awaitedCondvar.waiters.addLast(current);
                    block(Phase.BLOCKED_ON_CONDVAR, FOREVER);
                    reschedule();
                }
            }
            void chargeTick() {
            """),
    A9_A_THREAD_PICKED_AGAIN_STAYS_RUNNABLE(
            "Scheduler", "next.phase = Phase.RUNNING;", "if (next != current) { next.phase = Phase.RUNNING; }"),
    A11_A_WHOLE_REVOLUTION_FIRES_LATE(
            "TimerWheel", "= now + ticks;", "= now + ticks + (ticks % spokes.length == 0 ? spokes.length : 0);"),
    A_DELETED_WAITER_STAYS_QUEUED("Kernel", "flexible.leaveWait(thread);", ""),
    AN_EARLY_RELEASE_DROPS_THE_NEWER_MUTEX("MutexServices", "if (owner.newestMutex == mutex) {", "if (true) {"),
    AN_ENDED_OWNER_KEEPS_ITS_MUTEX("Kernel", "mutexes.abandonAll(thread);", ""),
    A_CLAIM_OF_A_CLOSED_MUTEX_SUCCEEDS("FlexibleServices", "Status.CLOSED", "Status.OK"),
    SHARED_STACKS_MAY_OVERLAP(
            "Stacks", "requireUnused(stack);", "if (!settings.has(Extension.SHARED_STACKS)) { requireUnused(stack); }"),
    A_YIELD_BREAKS_OUT_OF_A_SECTION("Scheduler", "if (!current.isInSection()) {", "if (true) {"),
    AN_URGENT_THREAD_IGNORES_COOPERATION("Scheduler", "!settings.has(Settings.Extension.COOPERATIVE)", "true"),
    A_DOZE_NEVER_ENDS_EARLY("Scheduler", "mayWakeEarly = true;", ""),
    A_DOZE_ENDS_BEFORE_AN_EARLIER_SLEEP("Scheduler", "thread.timeout.dueTick == firstDue", "true"),
    A_PREEMPTION_LOCK_RENEWS_THE_SLICE(
            "ExtensionDecoder",
            "nestPreemptionLock(-1);",
            "nestPreemptionLock(-1); kernel.scheduler.current().renewSlice();"),
    A_NEWCOMER_JUMPS_THE_ROTATION("Rotation", "ring.add(ring.size() - 1, thread.id);", "ring.add(0, thread.id);"),
    THE_LAST_CLAIM_IS_SERVED_FIRST(
            "MutexServices", "mutex.waiters.addLast(waiter);", "mutex.waiters.addFirst(waiter);"),
    THE_LAST_PARK_IS_WOKEN_FIRST("CondvarServices", "waiters.addLast(", "waiters.addFirst("),
    A_USED_SLICE_DOES_NOT_ROTATE("Scheduler", "runQueue.addLast(current);", "runQueue.addFirst(current);");

    private static final Path SOURCES = Path.of("src/main/java/hirtos/emu/kernel");
    private static final String PACKAGE = "hirtos.emu.kernel.";

    /** Triples of a class, a text that it has once, and what replaces that. */
    private final List<String> edits;

    SeededFault(String... edits) {
        this.edits = List.of(edits);
    }

    /** What the search of one of the small bounds first finds wrong with a kernel that has this fault. */
    String search(int bound, Path folder) throws IOException, ReflectiveOperationException {
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-cp", System.getProperty("java.class.path"), "-d", folder.toString()));
        for (int i = 0; i < edits.size(); i += 3) {
            String file = edits.get(i) + ".java";
            String source = Files.readString(SOURCES.resolve(file));
            assertThat(source).containsOnlyOnce(edits.get(i + 1));
            arguments.add(Files.writeString(folder.resolve(file), source.replace(edits.get(i + 1), edits.get(i + 2)))
                    .toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        Method search = new Loader(folder)
                .loadClass(Search.class.getName())
                .getDeclaredMethod("failureInSmallBound", int.class);
        search.setAccessible(true);
        return (String) search.invoke(null, bound);
    }

    /** Defines the kernel's package anew, tests included, taking a class from the folder if it is there. */
    private static final class Loader extends ClassLoader {
        private final Path folder;

        Loader(Path folder) {
            super(SeededFault.class.getClassLoader());
            this.folder = folder;
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(PACKAGE) || findLoadedClass(name) != null) {
                return super.loadClass(name, resolve);
            }
            String file = name.replace('.', '/') + ".class";
            Path edited = folder.resolve(file);
            try (InputStream in = Files.exists(edited) ? Files.newInputStream(edited) : getResourceAsStream(file)) {
                byte[] bytes = in.readAllBytes();
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }
}
