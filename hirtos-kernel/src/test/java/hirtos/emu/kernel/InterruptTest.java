package hirtos.emu.kernel;

import static hirtos.emu.kernel.Activity.NOT_ATOMIC;
import static hirtos.emu.kernel.Activity.NO_INTERRUPTS;
import static hirtos.emu.kernel.Activity.NO_PREEMPTION;
import static hirtos.emu.kernel.Bench.FOREVER;
import static hirtos.emu.kernel.Bench.FUNCTION;
import static hirtos.emu.kernel.Bench.GLOBAL;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.ATOMIC_RAISE;
import static hirtos.emu.kernel.Call.ATOMIC_RESTORE;
import static hirtos.emu.kernel.Call.CONDVAR_CREATE;
import static hirtos.emu.kernel.Call.CONDVAR_WAIT_ATOMIC;
import static hirtos.emu.kernel.Call.HANDLER_RETURN;
import static hirtos.emu.kernel.Call.IRQ_ENABLE;
import static hirtos.emu.kernel.Call.IRQ_REGISTER;
import static hirtos.emu.kernel.Call.IRQ_TRIGGER;
import static hirtos.emu.kernel.Call.MUTEX_TRY_ACQUIRE;
import static hirtos.emu.kernel.Call.PRIVILEGED_ENTER;
import static hirtos.emu.kernel.Call.THREAD_CURRENT;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static hirtos.emu.kernel.Call.THREAD_RESUME;
import static hirtos.emu.kernel.Call.THREAD_SUSPEND;
import static hirtos.emu.kernel.Call.TIMER_CREATE;
import static hirtos.emu.kernel.Call.TIMER_START;
import static hirtos.emu.kernel.Call.TIME_US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class InterruptTest {
    private static final int LOW = 0;
    private static final int HIGH = 1;

    private final Bench core = Bench.initialized();
    private final int thread = core.thread(2);

    InterruptTest() {
        core.call(IRQ_REGISTER, LOW, 2, FUNCTION, 77);
        core.call(IRQ_REGISTER, HIGH, 5, FUNCTION, 0);
    }

    @Test
    void aHandlerStartsBelowMainsFramesAndANestedOneBelowItsOwn() {
        int main = core.port.stackPointer(Port.MAIN) & -16;
        core.start();
        core.raise(LOW);
        assertThat(core.port.contexts.get(core.running()))
                .isEqualTo(new Port.Start(Bench.LAYOUT.entries().handler(), FUNCTION, LOW, 77, main, true));
        core.port.moveStackPointer(main - 40);
        core.raise(HIGH);
        assertThat(core.port.stackPointer(core.running())).isEqualTo(main - 48);
        assertThat(core.call(THREAD_CURRENT)).isEqualTo(thread);
    }

    @Test
    void onlyTheOutermostReturnSchedules() {
        int urgent = core.suspendedThread(9);
        core.start();
        core.raise(LOW);
        int outer = core.running();
        core.raise(HIGH);
        core.call(THREAD_RESUME, urgent);
        core.call(HANDLER_RETURN);
        core.interrupt();
        assertThat(core.running()).isEqualTo(outer);
        core.call(HANDLER_RETURN);
        assertThat(core.running()).isEqualTo(urgent);
        assertThat(core.port.finished).containsExactly(HIGH, LOW);
    }

    @Test
    void aHandlerMayUseTimersButNotBlock() {
        int mutex = core.mutex(INHERIT);
        core.start();
        core.raise(LOW);
        core.call(TIMER_START, core.call(TIMER_CREATE), TICK, 0, FUNCTION, 0);
        core.assertRefused("a handler must not block", THREAD_DELAY, TICK);
        core.assertRefused("a handler must not block", MUTEX_TRY_ACQUIRE, mutex, 0);
        core.call(ATOMIC_RAISE, NO_INTERRUPTS);
        core.assertRefused("a handler must not block", CONDVAR_WAIT_ATOMIC, core.call(CONDVAR_CREATE), FOREVER);
        core.assertRefused("restore its atomic level", HANDLER_RETURN);
        core.call(ATOMIC_RESTORE, NOT_ATOMIC);
        core.call(HANDLER_RETURN);
        core.assertRefused("only a handler", HANDLER_RETURN);
        core.ticks(1);
        assertThat(core.callbacks).containsExactly("0@1");
    }

    @Test
    void aThreadThatAHandlerSuspendsFirstLeavesItsCriticalSection() {
        core.start();
        core.call(PRIVILEGED_ENTER);
        core.call(ATOMIC_RAISE, NO_PREEMPTION);
        core.raise(LOW);
        core.call(THREAD_SUSPEND, thread);
        core.call(HANDLER_RETURN);
        assertThat(core.running()).isEqualTo(thread);
        core.call(ATOMIC_RESTORE, NOT_ATOMIC);
        assertThat(core.running()).isEqualTo(KernelThread.IDLE);
    }

    @Test
    void timeGoesOnWhileTheTickIsStopped() {
        core.start();
        core.call(THREAD_SUSPEND, thread);
        core.port.ticksSleptThrough = 70;
        core.raise(LOW);
        assertThat(core.call(TIME_US)).isEqualTo(70 * TICK);
    }

    @Test
    void anInterruptThatTheKernelDidNotLetInIsAFault() {
        core.start();
        assertThatThrownBy(() -> core.raise(3)).hasMessageContaining("software interrupt 3 has no handler");
        core.raise(HIGH);
        assertThatThrownBy(() -> core.raise(LOW)).hasMessageContaining("should be masked");
    }

    @Test
    void misuseIsRefused() {
        int line = InterruptPort.FIRST_LINE;
        core.assertRefused("only once", IRQ_REGISTER, LOW, 1, FUNCTION, 0);
        core.assertRefused("on another core", IRQ_REGISTER, line, 1, FUNCTION, 0);
        core.assertRefused("leaves to applications", IRQ_REGISTER, line + TestPort.LINES, 1, FUNCTION, 0);
        core.assertRefused("leaves to applications", IRQ_REGISTER, 4, 1, FUNCTION, 0);
        core.assertRefused("from 1 to 7", IRQ_REGISTER, 2, 0, FUNCTION, 0);
        core.assertRefused("from 1 to 7", IRQ_REGISTER, 2, 8, FUNCTION, 0);
        core.assertRefused("code section", IRQ_REGISTER, 2, 1, GLOBAL, 0);
        core.assertRefused("registered on this core", IRQ_ENABLE, 2);
        core.assertRefused("can be triggered", IRQ_TRIGGER, line + 1, 0);
        core.assertRefused("the core must be", IRQ_TRIGGER, LOW, 1);
    }
}
