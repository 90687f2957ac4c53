package hirtos.emu.kernel;

import static hirtos.emu.kernel.Activity.NOT_ATOMIC;
import static hirtos.emu.kernel.Activity.NO_INTERRUPTS;
import static hirtos.emu.kernel.Activity.NO_PREEMPTION;
import static hirtos.emu.kernel.Bench.CLOSED_GLOBAL;
import static hirtos.emu.kernel.Bench.FOREVER;
import static hirtos.emu.kernel.Bench.FUNCTION;
import static hirtos.emu.kernel.Bench.GLOBAL;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.STACKS;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.ATOMIC_RAISE;
import static hirtos.emu.kernel.Call.ATOMIC_RESTORE;
import static hirtos.emu.kernel.Call.COMPARE_EXCHANGE;
import static hirtos.emu.kernel.Call.CONDVAR_CREATE;
import static hirtos.emu.kernel.Call.CONDVAR_WAIT;
import static hirtos.emu.kernel.Call.CONDVAR_WAIT_ATOMIC;
import static hirtos.emu.kernel.Call.CPU_ID;
import static hirtos.emu.kernel.Call.DATA_WINDOW_BEGIN;
import static hirtos.emu.kernel.Call.DATA_WINDOW_END;
import static hirtos.emu.kernel.Call.MMIO_WINDOW_BEGIN;
import static hirtos.emu.kernel.Call.MUTEX_ACQUIRE;
import static hirtos.emu.kernel.Call.PRIVILEGED_ENTER;
import static hirtos.emu.kernel.Call.PRIVILEGED_EXIT;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static hirtos.emu.kernel.Call.THREAD_SUSPEND;
import static hirtos.emu.kernel.Call.THREAD_YIELD;
import static hirtos.emu.kernel.Call.TIMER_CREATE;
import static hirtos.emu.kernel.Call.TIMER_START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.memory.Range;
import org.junit.jupiter.api.Test;

class RightsTest {
    private final Bench core = Bench.initialized();
    private final int first = core.thread(2);
    private final int second = core.thread(2);

    RightsTest() {
        core.start();
    }

    @Test
    void aSliceThatRunsOutAtARaisedLevelRotatesWhenTheLevelIsRestored() {
        core.call(PRIVILEGED_ENTER);
        core.call(ATOMIC_RAISE, NO_PREEMPTION + 3);
        core.ticks(5);
        assertThat(core.running()).isEqualTo(first);
        core.call(ATOMIC_RESTORE, NOT_ATOMIC);
        assertThat(core.running()).isEqualTo(second);
    }

    @Test
    void anOrdinaryThreadMayUseCondvarsAndTimersButPrivilegeOutlastsARaisedLevel() {
        int mutex = core.mutex(INHERIT);
        core.call(TIMER_START, core.call(TIMER_CREATE), TICK, 0, FUNCTION, 0);
        core.call(MUTEX_ACQUIRE, mutex);
        core.call(CONDVAR_WAIT, core.call(CONDVAR_CREATE), mutex);
        core.assertRefused("must be privileged", ATOMIC_RAISE, NO_PREEMPTION);
        core.call(PRIVILEGED_ENTER);
        core.call(ATOMIC_RAISE, NO_PREEMPTION);
        core.assertRefused("before privilege is given up", PRIVILEGED_EXIT);
    }

    @Test
    void levelsAndPrivilegeMustNestProperly() {
        core.assertRefused("must have entered", PRIVILEGED_EXIT);
        for (int depth = 0; depth < 64; depth++) {
            core.call(PRIVILEGED_ENTER);
        }
        core.assertRefused("64 deep", PRIVILEGED_ENTER);
        core.assertRefused("needs a raised atomic level", CONDVAR_WAIT_ATOMIC, core.call(CONDVAR_CREATE), FOREVER);
        core.assertRefused("other than NONE", ATOMIC_RAISE, NOT_ATOMIC);
        core.assertRefused("other than NONE", ATOMIC_RAISE, NO_INTERRUPTS + 1);
        core.call(ATOMIC_RAISE, 4);
        core.assertRefused("must not loosen", ATOMIC_RAISE, 3);
        core.assertRefused("must not tighten", ATOMIC_RESTORE, 5);
        core.assertRefused("HIRTOS_ATOMIC_NONE", THREAD_DELAY, TICK);
        core.assertRefused("critical section", THREAD_SUSPEND, first);
    }

    @Test
    void aWindowFollowsItsThreadAndOpensPointersToTheKernelToo() {
        core.assertRefused("pointer", COMPARE_EXCHANGE, CLOSED_GLOBAL, 0, 1);
        core.call(DATA_WINDOW_BEGIN, CLOSED_GLOBAL, 64, 1);
        core.call(THREAD_YIELD);
        assertThat(core.port.dataWindow).isEqualTo(Window.CLOSED);
        core.call(THREAD_YIELD);
        assertThat(core.port.dataWindow).isEqualTo(new Window(Range.of(CLOSED_GLOBAL, 64), true));
        assertThat(core.call(COMPARE_EXCHANGE, CLOSED_GLOBAL + 60, 0, 1)).isOne();
        core.assertRefused("pointer", COMPARE_EXCHANGE, CLOSED_GLOBAL + 64, 0, 1);

        core.call(DATA_WINDOW_BEGIN, CLOSED_GLOBAL, 128, 0);
        long previous = core.port.results.get(first);
        core.assertRefused("pointer", COMPARE_EXCHANGE, CLOSED_GLOBAL, 0, 1);
        core.call(DATA_WINDOW_END, previous);
        assertThat(core.port.dataWindow).isEqualTo(new Window(Range.of(CLOSED_GLOBAL, 64), true));
    }

    @Test
    void aWindowOpensNoCodeNoStackAndNothingPastAnEnd() {
        long dataEnd = Bench.LAYOUT.data().end();
        for (long start : new long[] {0, FUNCTION, STACKS, dataEnd - 64, TestPort.DEVICES.start()}) {
            core.assertRefused("a data window must lie", DATA_WINDOW_BEGIN, start, 128, 1);
            core.assertRefused("a data window must lie", DATA_WINDOW_END, (128L << 32) | start);
        }
        core.call(DATA_WINDOW_BEGIN, dataEnd, 64, 1);
        core.assertRefused("multiples of 64", DATA_WINDOW_BEGIN, GLOBAL + 4, 64, 1);
        core.assertRefused("not be empty", DATA_WINDOW_BEGIN, GLOBAL, 0, 1);
        core.assertRefused("HIRTOS_READ_ONLY", DATA_WINDOW_BEGIN, GLOBAL, 64, 2);
        core.assertRefused("devices' registers", MMIO_WINDOW_BEGIN, GLOBAL, 64, 1);
        core.assertRefused("devices' registers", MMIO_WINDOW_BEGIN, TestPort.DEVICES.end() - 64, 128, 1);
    }

    @Test
    void aCallWithTheStackPointerOutsideTheStackIsRefused() {
        core.port.moveStackPointer(STACKS - 4);
        assertThatThrownBy(() -> core.call(CPU_ID)).isInstanceOf(KernelFault.StrayStackPointer.class);
    }
}
