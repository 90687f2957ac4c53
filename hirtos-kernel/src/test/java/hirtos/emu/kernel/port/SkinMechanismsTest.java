package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

/** What {@code hirtos_skin.h} gives the skins. */
class SkinMechanismsTest {
    private static final Program TASKS = new Program("sync/tasks.c");

    @OnEachBoard
    void everyCasePasses(Platform platform) {
        TASKS.passAll(platform);
    }

    @OnEachBoard
    void aStackFromTheHeapOverflowsIntoItsGuard(Platform platform) {
        assertThat(TASKS.run("overflow", platform).outcome().toString()).contains("stack overflow: write to");
    }

    @OnEachProcessor
    void aDeadlockNamesEachLockByItsKindAndItsNameOrVariable(Platform platform) {
        assertThat(TASKS.run("deadlock", platform).outcome().toString())
                .contains("deadlock: 2 threads")
                .contains("thread \"test\" waits for recursive mutex \"bus\", which thread \"task\" owns")
                .contains("thread \"task\" waits for mutex \"first\", which thread \"test\" owns");
    }
}
