/* POSIX threads. In a program that does not start the scheduler itself, main runs as a thread. */
#ifndef HIRTOS_POSIX_PTHREAD_H
#define HIRTOS_POSIX_PTHREAD_H

#include <hirtos_posix.h>
#include <sched.h>
#include <time.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PTHREAD_KEYS_MAX 128
#define PTHREAD_DESTRUCTOR_ITERATIONS 4
#define PTHREAD_STACK_MIN 1024

#define PTHREAD_PROCESS_PRIVATE 0
#define PTHREAD_PROCESS_SHARED 1

/* ---- Threads ---- */

/* A serial number, which no later thread has. */
typedef unsigned long pthread_t;

#define PTHREAD_CREATE_JOINABLE 0
#define PTHREAD_CREATE_DETACHED 1
#define PTHREAD_INHERIT_SCHED 0
#define PTHREAD_EXPLICIT_SCHED 1
#define PTHREAD_SCOPE_SYSTEM 0
#define PTHREAD_SCOPE_PROCESS 1

typedef struct {
    unsigned seal;
    int detach_state, inherit, policy, priority;
    void *stack;
    size_t stack_bytes, guard_bytes;
} pthread_attr_t;

int pthread_attr_init(pthread_attr_t *attr);
int pthread_attr_destroy(pthread_attr_t *attr);
int pthread_attr_getdetachstate(const pthread_attr_t *attr, int *state);
int pthread_attr_setdetachstate(pthread_attr_t *attr, int state);
int pthread_attr_getinheritsched(const pthread_attr_t *attr, int *inherit);
int pthread_attr_setinheritsched(pthread_attr_t *attr, int inherit);
int pthread_attr_getschedpolicy(const pthread_attr_t *attr, int *policy);
int pthread_attr_setschedpolicy(pthread_attr_t *attr, int policy);
int pthread_attr_getschedparam(const pthread_attr_t *attr, struct sched_param *param);
int pthread_attr_setschedparam(pthread_attr_t *attr, const struct sched_param *param);
int pthread_attr_getscope(const pthread_attr_t *attr, int *scope);
int pthread_attr_setscope(pthread_attr_t *attr, int scope);
int pthread_attr_getstacksize(const pthread_attr_t *attr, size_t *bytes);
int pthread_attr_setstacksize(pthread_attr_t *attr, size_t bytes);
int pthread_attr_getstack(const pthread_attr_t *attr, void **stack, size_t *bytes);
int pthread_attr_setstack(pthread_attr_t *attr, void *stack, size_t bytes);
int pthread_attr_getguardsize(const pthread_attr_t *attr, size_t *bytes);
int pthread_attr_setguardsize(pthread_attr_t *attr, size_t bytes);

int pthread_create(pthread_t *thread, const pthread_attr_t *attr, void *(*entry)(void *), void *arg);
__attribute__((__noreturn__)) void pthread_exit(void *result);
int pthread_join(pthread_t thread, void **result);
int pthread_tryjoin_np(pthread_t thread, void **result);
int pthread_timedjoin_np(pthread_t thread, void **result, const struct timespec *deadline);
int pthread_detach(pthread_t thread);
pthread_t pthread_self(void);
int pthread_equal(pthread_t one, pthread_t other);
int pthread_yield(void);
int pthread_getschedparam(pthread_t thread, int *policy, struct sched_param *param);
int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *param);
int pthread_setschedprio(pthread_t thread, int priority);
int pthread_setname_np(pthread_t thread, const char *name);
int pthread_getname_np(pthread_t thread, char *name, size_t bytes);

/* ---- Cancellation, which is deferred ---- */

#define PTHREAD_CANCEL_ENABLE 0
#define PTHREAD_CANCEL_DISABLE 1
#define PTHREAD_CANCEL_DEFERRED 0
#define PTHREAD_CANCELED ((void *)-1)

extern const int PTHREAD_CANCEL_ASYNCHRONOUS HIRTOS_UNSUPPORTED("cancellation is deferred; call pthread_testcancel");

struct hirtos_cleanup {
    void (*function)(void *);
    void *arg;
    struct hirtos_cleanup *outer;
};

void hirtos_cleanup_push(struct hirtos_cleanup *cleanup, void (*function)(void *), void *arg);
void hirtos_cleanup_pop(int run);

#define pthread_cleanup_push(function, arg)                                                                            \
    do {                                                                                                               \
        hirtos_cleanup_push((struct hirtos_cleanup *)__builtin_alloca_with_align(sizeof(struct hirtos_cleanup), 32),   \
                            (function), (arg));
#define pthread_cleanup_pop(run)                                                                                       \
        hirtos_cleanup_pop(run);                                                                                       \
    } while (0)

int pthread_cancel(pthread_t thread);
int pthread_setcancelstate(int state, int *old);
int pthread_setcanceltype(int type, int *old);
void pthread_testcancel(void);

/* ---- Mutexes ---- */

#define PTHREAD_MUTEX_NORMAL 0
#define PTHREAD_MUTEX_RECURSIVE 1
#define PTHREAD_MUTEX_ERRORCHECK 2
#define PTHREAD_MUTEX_DEFAULT PTHREAD_MUTEX_NORMAL
#define PTHREAD_MUTEX_RECURSIVE_NP PTHREAD_MUTEX_RECURSIVE
#define PTHREAD_MUTEX_ERRORCHECK_NP PTHREAD_MUTEX_ERRORCHECK
#define PTHREAD_PRIO_NONE 0
#define PTHREAD_PRIO_INHERIT 1
#define PTHREAD_PRIO_PROTECT 2
#define PTHREAD_MUTEX_STALLED 0
#define PTHREAD_MUTEX_ROBUST 1

typedef struct {
    unsigned seal;
    int type, protocol, ceiling, robust, shared;
} pthread_mutexattr_t;

typedef struct {
    hirtos_posix_head_t head;
    unsigned char type, protocol, ceiling, robust, health;
    unsigned short overtaken;
    pthread_t owner;
    unsigned depth;
} pthread_mutex_t;

#define HIRTOS_MUTEX_INITIALIZER_(type) {HIRTOS_POSIX_HEAD_, type, 0, 0, 0, 0, 0, 0, 0}
#define PTHREAD_MUTEX_INITIALIZER HIRTOS_MUTEX_INITIALIZER_(PTHREAD_MUTEX_DEFAULT)
#define PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP HIRTOS_MUTEX_INITIALIZER_(PTHREAD_MUTEX_RECURSIVE)
#define PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP HIRTOS_MUTEX_INITIALIZER_(PTHREAD_MUTEX_ERRORCHECK)

int pthread_mutexattr_init(pthread_mutexattr_t *attr);
int pthread_mutexattr_destroy(pthread_mutexattr_t *attr);
int pthread_mutexattr_gettype(const pthread_mutexattr_t *attr, int *type);
int pthread_mutexattr_settype(pthread_mutexattr_t *attr, int type);
int pthread_mutexattr_getprotocol(const pthread_mutexattr_t *attr, int *protocol);
int pthread_mutexattr_setprotocol(pthread_mutexattr_t *attr, int protocol);
int pthread_mutexattr_getprioceiling(const pthread_mutexattr_t *attr, int *ceiling);
int pthread_mutexattr_setprioceiling(pthread_mutexattr_t *attr, int ceiling);
int pthread_mutexattr_getrobust(const pthread_mutexattr_t *attr, int *robust);
int pthread_mutexattr_setrobust(pthread_mutexattr_t *attr, int robust);
int pthread_mutexattr_getpshared(const pthread_mutexattr_t *attr, int *shared);
int pthread_mutexattr_setpshared(pthread_mutexattr_t *attr, int shared);

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attr);
int pthread_mutex_destroy(pthread_mutex_t *mutex);
int pthread_mutex_lock(pthread_mutex_t *mutex);
int pthread_mutex_trylock(pthread_mutex_t *mutex);
int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline);
int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline);
int pthread_mutex_unlock(pthread_mutex_t *mutex);
int pthread_mutex_consistent(pthread_mutex_t *mutex);
int pthread_mutex_getprioceiling(const pthread_mutex_t *mutex, int *ceiling);
int pthread_mutex_setprioceiling(pthread_mutex_t *mutex, int ceiling, int *old);

/* ---- Spin locks, which block here ---- */

typedef struct {
    pthread_mutex_t mutex;
} pthread_spinlock_t;

int pthread_spin_init(pthread_spinlock_t *spin, int shared);
int pthread_spin_destroy(pthread_spinlock_t *spin);
int pthread_spin_lock(pthread_spinlock_t *spin);
int pthread_spin_trylock(pthread_spinlock_t *spin);
int pthread_spin_unlock(pthread_spinlock_t *spin);

/* ---- Condition variables ---- */

typedef struct {
    unsigned seal;
    int clock, shared;
} pthread_condattr_t;

typedef struct {
    hirtos_posix_head_t head;
    int monotonic;
} pthread_cond_t;

#define PTHREAD_COND_INITIALIZER {HIRTOS_POSIX_HEAD_, 0}

int pthread_condattr_init(pthread_condattr_t *attr);
int pthread_condattr_destroy(pthread_condattr_t *attr);
int pthread_condattr_getclock(const pthread_condattr_t *attr, clockid_t *clock);
int pthread_condattr_setclock(pthread_condattr_t *attr, clockid_t clock);
int pthread_condattr_getpshared(const pthread_condattr_t *attr, int *shared);
int pthread_condattr_setpshared(pthread_condattr_t *attr, int shared);

int pthread_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attr);
int pthread_cond_destroy(pthread_cond_t *cond);
int pthread_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex);
int pthread_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex, const struct timespec *deadline);
int pthread_cond_clockwait(pthread_cond_t *cond, pthread_mutex_t *mutex, clockid_t clock,
                           const struct timespec *deadline);
int pthread_cond_signal(pthread_cond_t *cond);
int pthread_cond_broadcast(pthread_cond_t *cond);

/* ---- Read-write locks and barriers ---- */

typedef struct {
    unsigned seal;
    int shared;
} pthread_rwlockattr_t, pthread_barrierattr_t;

typedef struct {
    hirtos_posix_head_t head;
    pthread_t writer;
} pthread_rwlock_t;

#define PTHREAD_RWLOCK_INITIALIZER {HIRTOS_POSIX_HEAD_, 0}

int pthread_rwlockattr_init(pthread_rwlockattr_t *attr);
int pthread_rwlockattr_destroy(pthread_rwlockattr_t *attr);
int pthread_rwlockattr_getpshared(const pthread_rwlockattr_t *attr, int *shared);
int pthread_rwlockattr_setpshared(pthread_rwlockattr_t *attr, int shared);
int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attr);
int pthread_rwlock_destroy(pthread_rwlock_t *lock);
int pthread_rwlock_rdlock(pthread_rwlock_t *lock);
int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock);
int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *deadline);
int pthread_rwlock_wrlock(pthread_rwlock_t *lock);
int pthread_rwlock_trywrlock(pthread_rwlock_t *lock);
int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *deadline);
int pthread_rwlock_unlock(pthread_rwlock_t *lock);

typedef struct {
    hirtos_posix_head_t head;
} pthread_barrier_t;

#define PTHREAD_BARRIER_SERIAL_THREAD (-1)

int pthread_barrierattr_init(pthread_barrierattr_t *attr);
int pthread_barrierattr_destroy(pthread_barrierattr_t *attr);
int pthread_barrierattr_getpshared(const pthread_barrierattr_t *attr, int *shared);
int pthread_barrierattr_setpshared(pthread_barrierattr_t *attr, int shared);
int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attr, unsigned count);
int pthread_barrier_destroy(pthread_barrier_t *barrier);
int pthread_barrier_wait(pthread_barrier_t *barrier);

/* ---- Once, and keys ---- */

typedef uint32_t pthread_once_t;
typedef unsigned pthread_key_t;

#define PTHREAD_ONCE_INIT 0

int pthread_once(pthread_once_t *once, void (*function)(void));
int pthread_key_create(pthread_key_t *key, void (*destructor)(void *));
int pthread_key_delete(pthread_key_t key);
void *pthread_getspecific(pthread_key_t key);
/* Or GCC takes it to read the value, and warns of memory that is fresh from malloc. */
#if __GNUC__ >= 11
__attribute__((__access__(__none__, 2)))
#endif
int pthread_setspecific(pthread_key_t key, const void *value);

/* ---- The locks of streams, which the C library's <stdio.h> lacks ---- */

struct __file;

void flockfile(struct __file *stream);
int ftrylockfile(struct __file *stream);
void funlockfile(struct __file *stream);

/* ---- What there is not ---- */

int pthread_atfork(void (*)(void), void (*)(void), void (*)(void)) HIRTOS_UNSUPPORTED("there are no processes");
int pthread_kill(pthread_t, int) HIRTOS_UNSUPPORTED("signals are not sent to threads; use a condition variable");
int pthread_getcpuclockid(pthread_t, clockid_t *) HIRTOS_UNSUPPORTED("a thread can read only CLOCK_THREAD_CPUTIME_ID");
int pthread_setaffinity_np(pthread_t, size_t, const void *)
    HIRTOS_UNSUPPORTED("threads stay on the core that made them");

#ifdef __cplusplus
}
#endif

#endif
