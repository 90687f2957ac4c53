/* Threads: their life, scheduling and cancellation, and main as one of them. */
#include "posix.h"

#include <stdlib.h>
#include <string.h>

#define SLICE_TICKS 2
#define NAME_BYTES 16

/* What other threads need to know of one. It lasts until the thread has been joined, or has ended detached. */
struct thread {
    hirtos_task_t task;
    struct thread *next;
    pthread_t id;
    void *(*entry)(void *);
    void *value; /* the argument, and later the result */
    int policy;
    hirtos_object_t *joiner;
    bool detached, ended, released, cancelled, cancellable;
    char name[NAME_BYTES];
};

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

static bool is_allowed(int policy, int priority)
{
    int lowest = sched_get_priority_min(policy);
    return lowest >= 0 && priority >= lowest && priority <= (int)HIRTOS_HIGHEST_PRIORITY;
}

static unsigned slice_for(int policy)
{
    return policy == SCHED_FIFO ? 0 : SLICE_TICKS;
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
    *thread = (struct thread){.id = new_id(), .entry = entry, .value = arg, .policy = policy, .detached = attr->detach_state};
    hirtos_task_plan_t plan = {NULL, run, thread, param.sched_priority, slice_for(policy), attr->stack, attr->stack_bytes, release};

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

static int await_end(struct thread *thread)
{
    hirtos_object_t joiner;
    const char *name = thread->name[0] != '\0' ? thread->name : HIRTOS_NAME_OF(thread->entry);
    if (hirtos_object_open(&joiner, (hirtos_style_t){"pthread join", name, false}, 0, 0) != HIRTOS_OK) {
        return ENOMEM;
    }
    thread->joiner = &joiner;
    hirtos_status_t status = HIRTOS_RETRY;
    while (status == HIRTOS_RETRY && !thread->ended) {
        status = HIRTOS_STATUS_OF(hirtos_object_wait(HIRTOS_TICKS(HIRTOS_FOREVER), &joiner, HIRTOS_TAKERS, 0));
    }
    thread->joiner = NULL;
    hirtos_object_close(&joiner);
    return status == HIRTOS_RETRY ? 0 : __hirtos_posix_error(status);
}

static int join(pthread_t id, void **result)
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
    int error = !__hirtos_posix_begin_cancellable() ? ECANCELED : thread->ended ? 0 : await_end(thread);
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
    int error = join(id, result);
    if (error == ECANCELED) {
        pthread_testcancel();
    }
    return error;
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

/* ---- Scheduling and names ---- */

/* HIRTOS_NO_THREAD if it has ended. A native thread's id is known only to that thread. */
static hirtos_thread_t kernel_thread(pthread_t id)
{
    struct thread *thread = *link_to(id);
    return thread != NULL ? thread->task.thread : id == pthread_self() ? hirtos_thread_current() : HIRTOS_NO_THREAD;
}

int pthread_getschedparam(pthread_t id, int *policy, struct sched_param *param)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_thread_t thread = kernel_thread(id);
    if (thread == HIRTOS_NO_THREAD && id != pthread_self()) {
        return ESRCH;
    }
    param->sched_priority = thread == HIRTOS_NO_THREAD ? 0 : (int)hirtos_thread_base_priority(thread);
    *policy = *link_to(id) != NULL ? (*link_to(id))->policy : SCHED_OTHER;
    return 0;
}

int pthread_setschedparam(pthread_t id, int policy, const struct sched_param *param)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_thread_t thread = kernel_thread(id);
    if (thread == HIRTOS_NO_THREAD) {
        return ESRCH;
    } else if (param == NULL || !is_allowed(policy, param->sched_priority)) {
        return EINVAL;
    }
    if (*link_to(id) != NULL) {
        (*link_to(id))->policy = policy;
    }
    hirtos_thread_set_slice(thread, slice_for(policy));
    hirtos_thread_set_priority(thread, param->sched_priority);
    return 0;
}

int pthread_setschedprio(pthread_t id, int priority)
{
    HIRTOS_CRITICAL_SECTION();
    int policy;
    struct sched_param param;
    int error = pthread_getschedparam(id, &policy, &param);
    param.sched_priority = priority;
    return error != 0 ? error : pthread_setschedparam(id, policy, &param);
}

int pthread_setname_np(pthread_t id, const char *name)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_thread_t thread = kernel_thread(id);
    if (thread == HIRTOS_NO_THREAD || strlen(name) >= NAME_BYTES) {
        return thread == HIRTOS_NO_THREAD ? ESRCH : ERANGE;
    }
    if (*link_to(id) != NULL) {
        strcpy((*link_to(id))->name, name);
    }
    hirtos_thread_set_name(thread, name);
    return 0;
}

int pthread_getname_np(pthread_t id, char *name, size_t bytes)
{
    HIRTOS_CRITICAL_SECTION();
    struct thread *thread = *link_to(id);
    return thread == NULL ? ESRCH : strlcpy(name, thread->name, bytes) >= bytes ? ERANGE : 0;
}

int sched_yield(void)
{
    if (hirtos_context() == HIRTOS_IN_THREAD) {
        hirtos_thread_yield();
    }
    return 0;
}

int sched_get_priority_min(int policy)
{
    if (policy == SCHED_FIFO || policy == SCHED_RR) {
        return LOWEST_REAL_TIME_PRIORITY;
    }
    return policy == SCHED_OTHER ? 0 : (errno = EINVAL, -1);
}

int sched_get_priority_max(int policy)
{
    return sched_get_priority_min(policy) < 0 ? -1 : (int)HIRTOS_HIGHEST_PRIORITY;
}

int sched_rr_get_interval(pid_t process, struct timespec *slice)
{
    uint32_t us = SLICE_TICKS * hirtos_tick_us();
    *slice = (struct timespec){.tv_sec = us / 1000000, .tv_nsec = us % 1000000 * 1000};
    return process == 0 ? 0 : (errno = ESRCH, -1);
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

/* ---- main ---- */

extern int main(int argc, char **argv);

/* From the linker. */
extern const char __hirtos_starter_start[], __hirtos_starter_end[], __hirtos_main_stacks_bytes[];

/* Not through the usual stub, whose presence in the image means that the application starts the scheduler. */
static _Noreturn void start_scheduler(void)
{
#ifdef __arm__
    __asm__ volatile("mov r12, #1\n svc #0x48" ::: "r12", "memory");
#else
    __asm__ volatile("li a7, 1\n ecall" ::: "a7", "memory");
#endif
    __builtin_unreachable();
}

static void *run_main(void *argv)
{
    exit(main(1, argv));
}

/* The thread takes seven eighths of main's stack, and handlers keep the rest. */
int __hirtos_run_main(int argc, char **argv)
{
    if ((uintptr_t)__hirtos_starter_start != (uintptr_t)__hirtos_starter_end) {
        return main(argc, argv);
    } else if (__hirtos_cpu != 0) {
        return 0;
    }
    size_t bytes = (uintptr_t)__hirtos_main_stacks_bytes / 8 * 7;
    pthread_attr_t attr;
    pthread_t thread;
    pthread_attr_init(&attr);
    pthread_attr_setstack(&attr, __builtin_alloca(bytes), bytes);
    if (pthread_create(&thread, &attr, run_main, argv) != 0) {
        abort();
    }
    pthread_setname_np(thread, "main");
    for (struct thread *each = threads[0]; each != NULL; each = each->next) {
        living++;
    }
    start_scheduler();
}
