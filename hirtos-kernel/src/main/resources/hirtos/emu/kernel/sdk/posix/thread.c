/* Threads: their creation, their end and their cancellation. */
#include "thread.h"

#include <stdlib.h>

LIBRARY_DATA static struct thread *threads[HIRTOS_MAX_CPUS];
LIBRARY_DATA static pthread_t last_id;

/* While main is a thread: how many have yet to end. */
LIBRARY_DATA static unsigned living;

/* Native threads have these too, and no record. */
static _Thread_local struct {
    struct thread *record;
    pthread_t id;
    struct hirtos_cleanup *cleanups;
    bool ignores_cancellation;
} self;

static pthread_t new_id(void)
{
    return __atomic_add_fetch(&last_id, 1, __ATOMIC_RELAXED);
}

pthread_t pthread_self(void)
{
    return self.id != 0 ? self.id : (self.id = new_id());
}

int pthread_equal(pthread_t one, pthread_t other)
{
    return one == other;
}

static struct thread **link_to(pthread_t id)
{
    struct thread **link = &threads[__hirtos_cpu];
    while (*link != NULL && (*link)->id != id) {
        link = &(*link)->next;
    }
    return link;
}

struct thread *__hirtos_posix_thread(pthread_t id)
{
    return *link_to(id);
}

void __hirtos_posix_make_main(pthread_t id)
{
    __hirtos_posix_thread(id)->id = pthread_self();
    self.id = 0;
    for (struct thread *each = threads[__hirtos_cpu]; each != NULL; each = each->next) {
        living++;
    }
}

/* Frees the record once its id has been given up and its task has gone, in whichever order. */
static void forget(struct thread *thread)
{
    *link_to(thread->id) = thread->next;
    thread->id = 0;
    if (thread->released) {
        free(thread);
    }
}

static void release(hirtos_task_t *task)
{
    struct thread *thread = (struct thread *)task;
    thread->released = true;
    if (thread->id == 0) {
        free(thread);
    }
}

static void run(void *record)
{
    struct thread *thread = self.record = record;
    self.id = thread->id;
    pthread_exit(thread->entry(thread->value));
}

int pthread_create(pthread_t *id, const pthread_attr_t *attr, void *(*entry)(void *), void *arg)
{
    pthread_attr_t usual;
    pthread_attr_init(&usual);
    attr = attr != NULL ? attr : &usual;
    if (id == NULL || entry == NULL || attr->seal != ATTRIBUTES_SEAL) {
        return EINVAL;
    }
    int policy = attr->policy;
    struct sched_param param = {.sched_priority = attr->priority};
    if (attr->inherit == PTHREAD_INHERIT_SCHED) {
        pthread_getschedparam(pthread_self(), &policy, &param);
    } else if (!is_allowed(policy, param.sched_priority)) {
        return EINVAL;
    }
    struct thread *thread = malloc(sizeof *thread);
    if (thread == NULL) {
        return EAGAIN;
    }
    *thread = (struct thread){
        .id = new_id(), .entry = entry, .value = arg, .policy = policy, .detached = attr->detach_state};
    hirtos_task_plan_t plan = {
        .entry = run,
        .arg = thread,
        .priority = param.sched_priority,
        .slice_ticks = slice_for(policy),
        .stack = attr->stack,
        .stack_bytes = attr->stack_bytes,
        .release = release,
    };

    hirtos_preemption_disable();
    int error = hirtos_task_create(&thread->task, &plan) == HIRTOS_OK ? 0 : EAGAIN;
    if (error == 0) {
        hirtos_thread_set_name(thread->task.thread, HIRTOS_NAME_OF(entry));
        *id = thread->id;
        thread->next = threads[__hirtos_cpu];
        threads[__hirtos_cpu] = thread;
        living += living != 0;
    }
    hirtos_preemption_enable();
    if (error != 0) {
        free(thread);
    }
    return error;
}

void pthread_exit(void *result)
{
    self.ignores_cancellation = true;
    while (self.cleanups != NULL) {
        hirtos_cleanup_pop(true);
    }
    __hirtos_posix_end_keys();
    struct thread *thread = self.record;
    if (thread == NULL) {
        hirtos_thread_exit();
    }
    hirtos_critical_enter();
    if (living != 0 && --living == 0) {
        hirtos_critical_exit();
        exit(0);
    }
    thread->value = result;
    thread->ended = true;
    if (thread->detached) {
        forget(thread);
    } else if (thread->joiner != NULL) {
        hirtos_object_wake(thread->joiner, HIRTOS_TAKERS, HIRTOS_RETRY);
    }
    hirtos_task_delete(&thread->task);
    __builtin_unreachable();
}

static int await_end(struct thread *thread, struct deadline deadline)
{
    hirtos_timeout_t timeout;
    if (deadline.when == AT_ONCE || __hirtos_posix_timeout(deadline, &timeout) != 0) {
        return deadline.when == AT_ONCE ? EBUSY : EINVAL;
    }
    hirtos_object_t joiner;
    const char *name = thread->name[0] != '\0' ? thread->name : HIRTOS_NAME_OF(thread->entry);
    if (hirtos_object_open(&joiner, (hirtos_style_t){"pthread join", name, false}, 0, 0) != HIRTOS_OK) {
        return ENOMEM;
    }
    thread->joiner = &joiner;
    hirtos_status_t status = HIRTOS_RETRY;
    while (status == HIRTOS_RETRY && !thread->ended) {
        status = HIRTOS_STATUS_OF(hirtos_object_wait(&timeout, &joiner, HIRTOS_TAKERS, 0));
    }
    thread->joiner = NULL;
    hirtos_object_close(&joiner);
    return status == HIRTOS_RETRY ? 0 : __hirtos_posix_error(status);
}

static int join(pthread_t id, void **result, struct deadline deadline)
{
    HIRTOS_CRITICAL_SECTION();
    struct thread *thread = *link_to(id);
    if (id == pthread_self()) {
        return EDEADLK;
    } else if (thread == NULL) {
        return ESRCH;
    } else if (thread->detached || thread->joiner != NULL) {
        return EINVAL;
    }
    int error = !__hirtos_posix_begin_cancellable() ? ECANCELED : thread->ended ? 0 : await_end(thread, deadline);
    __hirtos_posix_end_cancellable();
    if (error == 0) {
        if (result != NULL) {
            *result = thread->value;
        }
        forget(thread);
        hirtos_task_reap();
    }
    return error;
}

int pthread_join(pthread_t id, void **result)
{
    return cancel_if_asked(join(id, result, UNTIMED));
}

int pthread_tryjoin_np(pthread_t id, void **result)
{
    return cancel_if_asked(join(id, result, NO_WAIT));
}

int pthread_timedjoin_np(pthread_t id, void **result, const struct timespec *deadline)
{
    return cancel_if_asked(join(id, result, deadline == NULL ? UNTIMED : UNTIL(CLOCK_REALTIME, deadline)));
}

int pthread_detach(pthread_t id)
{
    HIRTOS_CRITICAL_SECTION();
    struct thread *thread = *link_to(id);
    if (thread == NULL || thread->detached || thread->joiner != NULL) {
        return thread == NULL && id != pthread_self() ? ESRCH : EINVAL;
    }
    thread->detached = true;
    if (thread->ended) {
        forget(thread);
    }
    return 0;
}

/* ---- Cancellation ---- */

void hirtos_cleanup_push(struct hirtos_cleanup *cleanup, void (*function)(void *), void *arg)
{
    *cleanup = (struct hirtos_cleanup){function, arg, self.cleanups};
    self.cleanups = cleanup;
}

void hirtos_cleanup_pop(int run_it)
{
    struct hirtos_cleanup *cleanup = self.cleanups;
    self.cleanups = cleanup->outer;
    if (run_it) {
        cleanup->function(cleanup->arg);
    }
}

static bool is_cancelled(void)
{
    return self.record != NULL && self.record->cancelled && !self.ignores_cancellation;
}

bool __hirtos_posix_begin_cancellable(void)
{
    if (self.record != NULL) {
        self.record->cancellable = !self.ignores_cancellation;
    }
    return !is_cancelled();
}

void __hirtos_posix_end_cancellable(void)
{
    if (self.record != NULL) {
        self.record->cancellable = false;
    }
}

void pthread_testcancel(void)
{
    if (is_cancelled()) {
        pthread_exit(PTHREAD_CANCELED);
    }
}

int pthread_cancel(pthread_t id)
{
    HIRTOS_CRITICAL_SECTION();
    struct thread *thread = *link_to(id);
    if (thread == NULL) {
        return ESRCH;
    }
    thread->cancelled = true;
    if (thread->cancellable) {
        hirtos_thread_wake(thread->task.thread, HIRTOS_ABORTED);
    }
    return 0;
}

int pthread_setcancelstate(int state, int *old)
{
    if (state != PTHREAD_CANCEL_ENABLE && state != PTHREAD_CANCEL_DISABLE) {
        return EINVAL;
    }
    if (old != NULL) {
        *old = self.ignores_cancellation ? PTHREAD_CANCEL_DISABLE : PTHREAD_CANCEL_ENABLE;
    }
    self.ignores_cancellation = state == PTHREAD_CANCEL_DISABLE;
    return 0;
}

int pthread_setcanceltype(int type, int *old)
{
    if (old != NULL) {
        *old = PTHREAD_CANCEL_DEFERRED;
    }
    return type == PTHREAD_CANCEL_DEFERRED ? 0 : EINVAL;
}
