/* The policies, priorities and names of threads. */
#include "thread.h"

#include <string.h>
#include <unistd.h>

/* HIRTOS_NO_THREAD if it has ended. A native thread's id is known only to that thread. */
static hirtos_thread_t kernel_thread(pthread_t id)
{
    struct thread *thread = __hirtos_posix_thread(id);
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
    struct thread *record = __hirtos_posix_thread(id);
    *policy = record != NULL ? record->policy : SCHED_OTHER;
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
    struct thread *record = __hirtos_posix_thread(id);
    if (record != NULL) {
        record->policy = policy;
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
    struct thread *record = __hirtos_posix_thread(id);
    if (record != NULL) {
        strcpy(record->name, name);
    }
    hirtos_thread_set_name(thread, name);
    return 0;
}

int pthread_getname_np(pthread_t id, char *name, size_t bytes)
{
    HIRTOS_CRITICAL_SECTION();
    struct thread *thread = __hirtos_posix_thread(id);
    return thread == NULL ? ESRCH : strlcpy(name, thread->name, bytes) >= bytes ? ERANGE : 0;
}

int sched_yield(void)
{
    if (hirtos_context() == HIRTOS_IN_THREAD) {
        hirtos_thread_yield();
    }
    return 0;
}

int pthread_yield(void) __attribute__((alias("sched_yield")));

int sched_getcpu(void)
{
    return (int)__hirtos_cpu;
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

/* As on Linux, the calls that name a process act on one thread: here, always the caller. */
static bool is_caller(pid_t process)
{
    return process == 0 || process == getpid();
}

int sched_rr_get_interval(pid_t process, struct timespec *slice)
{
    if (!is_caller(process) || slice == NULL) {
        return through_errno(slice == NULL ? EFAULT : ESRCH);
    }
    uint32_t us = SLICE_TICKS * hirtos_tick_us();
    *slice = (struct timespec){.tv_sec = us / 1000000, .tv_nsec = us % 1000000 * 1000};
    return 0;
}

static int get_schedule(pid_t process, int *policy, struct sched_param *param)
{
    int error = !is_caller(process) ? ESRCH : param == NULL ? EINVAL : 0;
    return through_errno(error != 0 ? error : pthread_getschedparam(pthread_self(), policy, param));
}

int sched_getscheduler(pid_t process)
{
    int policy;
    struct sched_param param;
    return get_schedule(process, &policy, &param) == 0 ? policy : -1;
}

int sched_getparam(pid_t process, struct sched_param *param)
{
    int policy;
    return get_schedule(process, &policy, param);
}

/* Gives 0, as Linux does and programs expect, where POSIX has it give the former policy. */
int sched_setscheduler(pid_t process, int policy, const struct sched_param *param)
{
    return through_errno(is_caller(process) ? pthread_setschedparam(pthread_self(), policy, param) : ESRCH);
}

int sched_setparam(pid_t process, const struct sched_param *param)
{
    return sched_setscheduler(process, sched_getscheduler(0), param);
}
