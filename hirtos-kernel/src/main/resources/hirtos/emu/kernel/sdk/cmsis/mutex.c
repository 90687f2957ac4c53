/*
 * Mutexes. The kernel passes on those of a thread that ends, which only a robust one may do. Any other becomes an
 * orphan first: a plain object in the lock's place, whose waits end only by time-out or deletion.
 */
#include "skin.h"

struct mutex {
    struct record record;
    osThreadId_t dead_owner; /* not NULL in an orphan */
    bool robust;
};

static void close_mutex(struct record *record)
{
    if (((struct mutex *)record)->dead_owner != NULL) {
        __os_close(record);
    } else {
        hirtos_lock_close(&record->lock);
    }
}

static KIND(mutexes, struct mutex, osRtxMutex_t, 28, close_mutex);

void __os_orphan_mutexes(struct thread *owner)
{
    unsigned cursor = 0;
    for (struct mutex *mutex; (mutex = __os_next(&mutexes, &cursor)) != NULL;) {
        struct record *record = &mutex->record;
        if (!mutex->robust && mutex->dead_owner == NULL && hirtos_lock_owner(&record->lock) == owner->task->thread) {
            hirtos_lock_close(&record->lock);
            hirtos_object_open(&record->object, (hirtos_style_t){"orphaned mutex", record->name, true}, 0, 0);
            mutex->dead_owner = owner;
        }
    }
}

osMutexId_t osMutexNew(const osMutexAttr_t *attr)
{
    struct attributes attributes = ATTRIBUTES(attr);
    HIRTOS_CRITICAL_SECTION();
    struct mutex *mutex = __os_new(&mutexes, attributes);
    if (mutex == NULL) {
        return NULL;
    }
    mutex->robust = (attributes.attr_bits & osMutexRobust) != 0;
    bool recursive = (attributes.attr_bits & osMutexRecursive) != 0;
    bool inherits = (attributes.attr_bits & osMutexPrioInherit) != 0 || __os_over_freertos();
    unsigned protocol = inherits ? HIRTOS_INHERIT : HIRTOS_NO_PROTOCOL;
    const char *kind = recursive ? "recursive mutex" : "mutex";
    return __os_opened(&mutex->record, hirtos_lock_open(&mutex->record.lock, kind, attributes.name, protocol, recursive));
}

const char *osMutexGetName(osMutexId_t mutex_id)
{
    return __os_name(mutex_id, &mutexes);
}

static hirtos_status_t acquire(hirtos_timeout_t *timeout, struct mutex *mutex)
{
    hirtos_lock_t *lock = &mutex->record.lock;
    if (mutex->dead_owner != NULL) {
        return HIRTOS_STATUS_OF(hirtos_object_wait(timeout, &mutex->record.object, HIRTOS_TAKERS, 0));
    }
    if (lock->recursive && hirtos_lock_depth(lock) == osRtxMutexLockLimit && hirtos_lock_owner(lock) == hirtos_thread_current()) {
        return HIRTOS_FULL;
    }
    hirtos_status_t status = hirtos_lock_acquire(timeout, lock);
    /* If it has only become an orphan, the wait goes on. */
    return status == HIRTOS_CLOSED && __os_is(mutex, &mutexes) && mutex->dead_owner != NULL ? HIRTOS_TIMED_OUT : status;
}

/* Until the kernel starts, RTX5 has no thread to own a mutex. FreeRTOS lets main take one. */
static osStatus_t admit_owner(osMutexId_t id)
{
    return __os_state < osKernelRunning && !__os_over_freertos() ? osError : __os_admit(id, &mutexes);
}

osStatus_t osMutexAcquire(osMutexId_t mutex_id, uint32_t timeout)
{
    HIRTOS_CRITICAL_SECTION();
    struct wait wait = {.on = mutex_id, .ticks = timeout, .status = admit_owner(mutex_id)};
    if (wait.status == osOK) {
        while (__os_again(&wait, acquire(&wait.timeout, mutex_id))) {
        }
    }
    return wait.status;
}

osStatus_t osMutexRelease(osMutexId_t mutex_id)
{
    struct mutex *mutex = mutex_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit_owner(mutex);
    if (status != osOK) {
        return status;
    }
    return mutex->dead_owner == NULL && hirtos_lock_release(&mutex->record.lock) == HIRTOS_OK ? osOK : osErrorResource;
}

osThreadId_t osMutexGetOwner(osMutexId_t mutex_id)
{
    const struct mutex *mutex = mutex_id;
    HIRTOS_CRITICAL_SECTION();
    if (__os_in_isr() || !__os_is(mutex, &mutexes)) {
        return NULL;
    }
    return mutex->dead_owner != NULL ? mutex->dead_owner : __os_thread_of(hirtos_lock_owner(&mutex->record.lock));
}

osStatus_t osMutexDelete(osMutexId_t mutex_id)
{
    return __os_delete(mutex_id, &mutexes);
}
