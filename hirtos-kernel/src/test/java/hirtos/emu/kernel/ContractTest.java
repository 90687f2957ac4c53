package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.FOREVER;
import static hirtos.emu.kernel.Bench.FUNCTION;
import static hirtos.emu.kernel.Bench.GLOBAL;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.STACKS;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.COMPARE_EXCHANGE;
import static hirtos.emu.kernel.Call.CONDVAR_SIGNAL;
import static hirtos.emu.kernel.Call.INITIALIZE;
import static hirtos.emu.kernel.Call.MUTEX_CREATE;
import static hirtos.emu.kernel.Call.START_SCHEDULER;
import static hirtos.emu.kernel.Call.THREAD_CREATE;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static hirtos.emu.kernel.Call.THREAD_DELAY_UNTIL;
import static hirtos.emu.kernel.Call.THREAD_EXIT;
import static hirtos.emu.kernel.Call.THREAD_PRIORITY;
import static hirtos.emu.kernel.Call.THREAD_RESUME;
import static hirtos.emu.kernel.Call.THREAD_SUSPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.memory.Range;
import org.junit.jupiter.api.Test;

class ContractTest {
    private final Bench core = Bench.initialized();

    @Test
    void bootGoesInOrderAndMainCannotBlock() {
        new Bench().assertRefused("hirtos_initialize must be called first", MUTEX_CREATE, INHERIT);
        core.assertRefused("only once", INITIALIZE);
        core.assertRefused("main is not one", THREAD_DELAY, TICK);
        core.thread(1);
        core.start();
        core.assertRefused("only once", START_SCHEDULER);
    }

    @Test
    void aNewThreadsArgumentsAreAllChecked() {
        core.assertRefused("name", THREAD_CREATE, 0xDEADBEEF, FUNCTION, 0, 1, STACKS, 1024);
        core.assertRefused("entry", THREAD_CREATE, 0, 0, 0, 1, STACKS, 1024);
        core.assertRefused("entry", THREAD_CREATE, 0, Bench.LAYOUT.code().end(), 0, 1, STACKS, 1024);
        core.assertRefused("priority", THREAD_CREATE, 0, FUNCTION, 0, 32, STACKS, 1024);
        core.assertRefused("priority", THREAD_CREATE, 0, FUNCTION, 0, -1, STACKS, 1024);
        core.assertRefused("HIRTOS_STACK", THREAD_CREATE, 0, FUNCTION, 0, 1, GLOBAL, 1024);
        core.assertRefused("aligned", THREAD_CREATE, 0, FUNCTION, 0, 1, STACKS + 8, 1024);
        core.assertRefused("at least 1024", THREAD_CREATE, 0, FUNCTION, 0, 1, STACKS, 512);
        core.assertRefused("size", THREAD_CREATE, 0, FUNCTION, 0, 1, Bench.CLOSED_GLOBAL - 1024, 1025);
        core.assertRefused("size", THREAD_CREATE, 0, FUNCTION, 0, 1, STACKS, -1);
    }

    @Test
    void aStackServesOneLiveThreadOnAnyCore() {
        core.port.foreignStack = Range.of(STACKS + 8192, 1024);
        core.assertRefused("on core 1", THREAD_CREATE, 0, FUNCTION, 0, 1, STACKS + 8192, 1024);
        core.thread(2);
        core.thread(1);
        core.assertRefused("stack of thread 2", THREAD_CREATE, 0, FUNCTION, 0, 1, STACKS + 960, 1024);
        core.start();
        core.call(THREAD_EXIT);
        assertThat(core.call(THREAD_CREATE, 0, FUNCTION, 0, 1, STACKS, 1024)).isEqualTo(4);
    }

    @Test
    void aNameIsCopiedAndMadePrintable() {
        core.port.writeWord(GLOBAL, 'a' | '\n' << 8 | 'z' << 16);
        core.call(THREAD_CREATE, GLOBAL, FUNCTION, 0, 1, STACKS, 1024);
        core.port.writeWord(GLOBAL, 0);
        assertThat(core.kernel.applicationThreads()).map(ThreadStatus::thread).containsExactly("thread \"a?z\"");
    }

    @Test
    void handlesAndPoolsAreChecked() {
        core.assertRefused("handle", CONDVAR_SIGNAL, 0);
        core.assertRefused("handle", THREAD_PRIORITY, -1);
        for (int i = 0; i < 16; i++) {
            assertThat(core.mutex(INHERIT)).isEqualTo(i);
        }
        core.assertRefused("HIRTOS_MAX_MUTEXES", MUTEX_CREATE, INHERIT);
    }

    @Test
    void delaysSuspensionAndPointersAreChecked() {
        int self = core.thread(2);
        int other = core.suspendedThread(1);
        core.start();
        core.assertRefused("3600 s", THREAD_DELAY, 3_600_000_001L);
        core.assertRefused("3600 s", THREAD_DELAY_UNTIL, FOREVER);
        core.assertRefused("only a suspended thread", THREAD_RESUME, self);
        core.assertRefused("suspended already", THREAD_SUSPEND, other);
        core.assertRefused("pointer", COMPARE_EXCHANGE, STACKS + 1024, 0, 1);
        core.assertRefused("pointer", COMPARE_EXCHANGE, FUNCTION, 0, 1);
    }

    @Test
    void aBadSettingIsNamedAsTheFirmwareSetIt() {
        assertThatThrownBy(() -> new Configuration(2, 16, 48, 64, TICK, 2, 32))
                .hasMessageContaining("HIRTOS_MAX_THREADS is 2");
        assertThatThrownBy(() -> new Configuration(32, 16, 48, 64, 0, 2, 32))
                .hasMessageContaining("HIRTOS_TICK_US is 0");
    }
}
