/* Task notifications. */
#include "skin.h"

static TaskHandle_t holder_of(TaskHandle_t task, UBaseType_t index)
{
    REQUIRE(index < configTASK_NOTIFICATION_ARRAY_ENTRIES,
            "a notification's index must be below configTASK_NOTIFICATION_ARRAY_ENTRIES");
    return __freertos_meant(task);
}

hirtos_status_t __freertos_await(TaskHandle_t self, UBaseType_t index, hirtos_object_t *object, uint32_t key,
                                 hirtos_timeout_t *timeout)
{
    self->notification_state[index] = WAITING;
    return HIRTOS_STATUS_OF(hirtos_object_wait(timeout, object, key, 0));
}

static void await(TaskHandle_t self, UBaseType_t index, TickType_t ticks)
{
    if (ticks == 0) {
        return;
    }
    if (self->notified.condvar == HIRTOS_NO_HANDLE) {
        hirtos_object_open(&self->notified, (hirtos_style_t){"notification", self->name, false}, 0, 0);
    }
    hirtos_timeout_t timeout = __freertos_timeout(ticks);
    __freertos_await(self, index, &self->notified, HIRTOS_TAKERS, &timeout);
}

BaseType_t xTaskGenericNotifyFromISR(TaskHandle_t task, UBaseType_t index, uint32_t value, eNotifyAction action,
                                     uint32_t *previous, BaseType_t *woken)
{
    REQUIRE(task != NULL, "the task to notify must not be NULL");
    HIRTOS_CRITICAL_SECTION();
    task = holder_of(task, index);
    uint32_t *word = &task->notification[index];
    enum notification_state state = task->notification_state[index];
    if (previous != NULL) {
        *previous = *word;
    }
    if (action == eSetValueWithoutOverwrite && state == PENDING) {
        return pdFAIL;
    } else if (action != eNoAction) {
        *word = action == eSetBits ? *word | value : action == eIncrement ? *word + 1 : value;
    }
    task->notification_state[index] = PENDING;
    if (state == WAITING) {
        /* One that has timed out, and not yet run, becomes ready anew and so loses its place. */
        if (!hirtos_thread_wake(task->task.thread, HIRTOS_OK) && hirtos_thread_state(task->task.thread) == HIRTOS_READY) {
            hirtos_thread_suspend(task->task.thread);
            hirtos_thread_resume(task->task.thread);
        }
        __freertos_note_woken(task, woken);
    }
    return pdPASS;
}

BaseType_t xTaskGenericNotifyWait(UBaseType_t index, uint32_t clear_on_entry, uint32_t clear_on_exit, uint32_t *value,
                                  TickType_t ticks)
{
    HIRTOS_CRITICAL_SECTION();
    TaskHandle_t self = holder_of(NULL, index);
    if (self->notification_state[index] != PENDING) {
        self->notification[index] &= ~clear_on_entry;
        await(self, index, ticks);
    }
    if (value != NULL) {
        *value = self->notification[index];
    }
    bool received = self->notification_state[index] == PENDING;
    self->notification[index] &= received ? ~clear_on_exit : ~0u;
    self->notification_state[index] = NOT_WAITING;
    return received;
}

uint32_t ulTaskGenericNotifyTake(UBaseType_t index, BaseType_t clear_on_exit, TickType_t ticks)
{
    HIRTOS_CRITICAL_SECTION();
    TaskHandle_t self = holder_of(NULL, index);
    if (self->notification[index] == 0) {
        await(self, index, ticks);
    }
    uint32_t count = self->notification[index];
    self->notification[index] = clear_on_exit || count == 0 ? 0 : count - 1;
    self->notification_state[index] = NOT_WAITING;
    return count;
}

BaseType_t xTaskGenericNotifyStateClear(TaskHandle_t task, UBaseType_t index)
{
    HIRTOS_CRITICAL_SECTION();
    uint8_t *state = &holder_of(task, index)->notification_state[index];
    bool pending = *state == PENDING;
    *state = pending ? NOT_WAITING : *state;
    return pending;
}

uint32_t ulTaskGenericNotifyValueClear(TaskHandle_t task, UBaseType_t index, uint32_t bits)
{
    HIRTOS_CRITICAL_SECTION();
    uint32_t *word = &holder_of(task, index)->notification[index];
    uint32_t before = *word;
    *word &= ~bits;
    return before;
}
