/* Starting, locking and suspending the kernel. */
#include "skin.h"

#include <string.h>

/* Major, minor and revision, as decimal digits: mmnnnrrrr. */
#define API_VERSION 20030000u
#define KERNEL_VERSION 10000000u

#pragma weak osRtxIdleThread

/* An application for CMSIS-RTOS2 over FreeRTOS may call both, and then needs FreeRTOS's timers and hooks too. */
__attribute__((weak)) void vTaskStartScheduler(void);

osKernelState_t __os_state = osKernelInactive;
uint8_t __os_kernel_class;
struct thread *__os_idle_thread;
struct thread *__os_timer_thread;

__attribute__((constructor(101))) static void begin(void)
{
    hirtos_skin_begin(MICROS_PER_SECOND / (OS_TICK_FREQ), HIRTOS_WIDE_PRIORITIES | HIRTOS_SLICES_STAY_SPENT);
}

bool __os_in_isr(void)
{
    if (__os_ringing || (hirtos_task_self() == NULL && hirtos_context() >= HIRTOS_IN_CALLBACK)) {
        return true;
    }
    return hirtos_atomic_level() != HIRTOS_ATOMIC_NONE;
}

osStatus_t osKernelInitialize(void)
{
    HIRTOS_CRITICAL_SECTION();
    if (__os_in_isr()) {
        return osErrorISR;
    }
    if (__os_state == osKernelInactive) {
        __os_state = osKernelReady;
        __os_idle_thread = __os_system_thread("osRtxIdleThread", osPriorityIdle, OS_IDLE_THREAD_STACK_SIZE, OS_IDLE_THREAD_CLASS);
        __os_timer_thread = __os_system_thread("osRtxTimerThread", OS_TIMER_THREAD_PRIO, OS_TIMER_THREAD_STACK_SIZE, OS_TIMER_THREAD_CLASS);
        if (__os_idle_thread == NULL || __os_timer_thread == NULL) {
            __os_state = osKernelError;
        }
    }
    return __os_state == osKernelReady ? osOK : osError;
}

void __os_start(void)
{
    osKernelInitialize();
    __os_state = osKernelRunning;
    __os_clock_start();
}

osStatus_t osKernelStart(void)
{
    if (__os_in_isr()) {
        return osErrorISR;
    }
    if (__os_state != osKernelReady || (osRtxIdleThread != NULL && !__os_launch(__os_idle_thread, osRtxIdleThread, NULL))) {
        return osError;
    }
    if (vTaskStartScheduler == NULL) {
        __os_start();
        hirtos_start_scheduler();
    }
    vTaskStartScheduler();
    return osError;
}

osStatus_t osKernelGetInfo(osVersion_t *version, char *id_buf, uint32_t id_size)
{
    if (version != NULL) {
        *version = (osVersion_t){API_VERSION, KERNEL_VERSION};
    }
    if (id_buf != NULL && id_size != 0) {
        id_buf[0] = '\0';
        strncat(id_buf, "HiRTOS V1.0.0", id_size - 1);
    }
    return osOK;
}

osKernelState_t osKernelGetState(void)
{
    return __os_state;
}

static bool may_stop_kernel(void)
{
    const struct thread *self = __os_self();
    return self == NULL || self->record.safety_class >= __os_kernel_class;
}

/* Gives the state from before, or an error. No wait blocks under the lock, so the thread that took it also gives it up. */
static int32_t set_lock(int32_t lock)
{
    HIRTOS_CRITICAL_SECTION();
    if (__os_in_isr()) {
        return osErrorISR;
    }
    if ((__os_state != osKernelRunning && __os_state != osKernelLocked) || (lock != 0 && lock != 1)) {
        return osError;
    }
    int32_t before = __os_state == osKernelLocked;
    if (lock > before) {
        if (!may_stop_kernel()) {
            return osErrorSafetyClass;
        }
        hirtos_preemption_disable();
    } else if (lock < before) {
        hirtos_preemption_enable();
    }
    __os_state = lock ? osKernelLocked : osKernelRunning;
    return before;
}

int32_t osKernelLock(void)
{
    return set_lock(1);
}

int32_t osKernelUnlock(void)
{
    return set_lock(0);
}

int32_t osKernelRestoreLock(int32_t lock)
{
    int32_t before = set_lock(lock);
    return before < 0 ? before : lock;
}

uint32_t osKernelSuspend(void)
{
    HIRTOS_CRITICAL_SECTION();
    if (__os_in_isr() || __os_state != osKernelRunning || !may_stop_kernel()) {
        return 0;
    }
    hirtos_preemption_disable();
    __os_state = osKernelSuspended;
    return __os_clock_stop();
}

void osKernelResume(uint32_t sleep_ticks)
{
    HIRTOS_CRITICAL_SECTION();
    if (!__os_in_isr() && __os_state == osKernelSuspended) {
        __os_clock_resume(sleep_ticks);
        __os_state = osKernelRunning;
        hirtos_preemption_enable();
    }
}
