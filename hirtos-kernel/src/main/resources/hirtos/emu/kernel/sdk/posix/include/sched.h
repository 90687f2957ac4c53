/* POSIX's scheduling policies. Priorities are the kernel's own. */
#ifndef HIRTOS_POSIX_SCHED_H
#define HIRTOS_POSIX_SCHED_H

#include <sys/sched.h>
#include <sys/types.h>
#include <time.h>

#ifdef __cplusplus
extern "C" {
#endif

int sched_yield(void);
int sched_get_priority_min(int policy);
int sched_get_priority_max(int policy);
int sched_getcpu(void);

/* The process is 0 or getpid(), and stands for the calling thread. */
int sched_getscheduler(pid_t process);
int sched_setscheduler(pid_t process, int policy, const struct sched_param *param);
int sched_getparam(pid_t process, struct sched_param *param);
int sched_setparam(pid_t process, const struct sched_param *param);
int sched_rr_get_interval(pid_t process, struct timespec *slice);

#ifdef __cplusplus
}
#endif

#endif
