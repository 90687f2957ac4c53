/* A plain POSIX program. The expected values are those of POSIX.1-2017. Only the races and the boosts look at HiRTOS. */
#include "check.h"

#include <errno.h>
#include <hirtos.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/time.h>
#include <unistd.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER, other = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t cond = PTHREAD_COND_INITIALIZER;
static sem_t sem;

static pthread_t spawn(void *(*entry)(void *), const void *arg, int priority)
{
    pthread_t thread;
    pthread_attr_t attr;
    pthread_attr_init(&attr);
    pthread_attr_setstacksize(&attr, PTHREAD_STACK_MIN);
    pthread_attr_setinheritsched(&attr, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&attr, SCHED_FIFO);
    pthread_attr_setschedparam(&attr, &(struct sched_param){.sched_priority = priority});
    CHECK_EQUAL(pthread_create(&thread, &attr, entry, (void *)arg), 0);
    return thread;
}

static long join(pthread_t thread)
{
    void *result;
    CHECK_EQUAL(pthread_join(thread, &result), 0);
    return (long)result;
}

static long elsewhere(int (*call)(pthread_mutex_t *), pthread_mutex_t *target)
{
    return join(spawn((void *(*)(void *))(void (*)(void))call, target, 1));
}

static struct timespec after_us(clockid_t clock, long us)
{
    struct timespec time;
    clock_gettime(clock, &time);
    long ns = time.tv_nsec + us * 1000;
    return (struct timespec){time.tv_sec + ns / 1000000000, ns % 1000000000};
}

static long us_since(clockid_t clock, struct timespec then)
{
    struct timespec now = after_us(clock, 0);
    return (long)(now.tv_sec - then.tv_sec) * 1000000 + (now.tv_nsec - then.tv_nsec) / 1000;
}

static void make(pthread_mutex_t *target, int type, int protocol, int ceiling)
{
    pthread_mutexattr_t attr;
    pthread_mutexattr_init(&attr);
    CHECK_EQUAL(pthread_mutexattr_settype(&attr, type) | pthread_mutexattr_setprotocol(&attr, protocol), 0);
    CHECK_EQUAL(pthread_mutexattr_setprioceiling(&attr, ceiling) | pthread_mutex_init(target, &attr), 0);
    pthread_mutexattr_destroy(&attr);
}

CASE(mutex_attributes_have_their_defaults_and_refuse_bad_values)
{
    pthread_mutexattr_t attr;
    int value;
    pthread_mutexattr_init(&attr);
    CHECK(pthread_mutexattr_gettype(&attr, &value) == 0 && value == PTHREAD_MUTEX_DEFAULT);
    CHECK(pthread_mutexattr_getprotocol(&attr, &value) == 0 && value == PTHREAD_PRIO_NONE);
    CHECK_EQUAL(pthread_mutexattr_settype(&attr, -1), EINVAL);
    CHECK_EQUAL(pthread_mutexattr_setprotocol(&attr, 3), EINVAL);
    CHECK_EQUAL(pthread_mutexattr_setprioceiling(&attr, sched_get_priority_max(SCHED_FIFO) + 1), EINVAL);
    pthread_mutexattr_setprioceiling(&attr, 7);
    CHECK(pthread_mutexattr_getprioceiling(&attr, &value) == 0 && value == 7);
    CHECK_EQUAL(pthread_mutexattr_destroy(&attr), 0);
    CHECK_EQUAL(pthread_mutex_init(&mutex, &attr), EINVAL);
}

CASE(the_three_types_answer_their_owner_and_others)
{
    for (int type = PTHREAD_MUTEX_NORMAL; type <= PTHREAD_MUTEX_ERRORCHECK; type++) {
        make(&mutex, type, PTHREAD_PRIO_NONE, 1);
        CHECK_EQUAL(pthread_mutex_unlock(&mutex), EPERM);
        CHECK_EQUAL(pthread_mutex_lock(&mutex), 0);
        CHECK_EQUAL(pthread_mutex_trylock(&mutex), type == PTHREAD_MUTEX_RECURSIVE ? 0 : EBUSY);
        struct timespec soon = after_us(CLOCK_REALTIME, 2000);
        CHECK_EQUAL(pthread_mutex_timedlock(&mutex, &soon), ((int[]){ETIMEDOUT, 0, EDEADLK})[type]);
        CHECK_EQUAL(elsewhere(pthread_mutex_unlock, &mutex), EPERM);
        CHECK_EQUAL(pthread_mutex_destroy(&mutex), EBUSY);
        for (int depth = type == PTHREAD_MUTEX_RECURSIVE ? 3 : 1; depth > 0; depth--) {
            CHECK_EQUAL(elsewhere(pthread_mutex_trylock, &mutex), EBUSY);
            CHECK_EQUAL(pthread_mutex_unlock(&mutex), 0);
        }
        CHECK_EQUAL(pthread_mutex_destroy(&mutex), 0);
        CHECK_EQUAL(pthread_mutex_lock(&mutex), EINVAL);
        CHECK_EQUAL(pthread_mutex_unlock(&mutex), EINVAL);
        CHECK_EQUAL(pthread_mutex_destroy(&mutex), EINVAL);
    }
}

static int lock_briefly(pthread_mutex_t *target)
{
    struct timespec start = after_us(CLOCK_REALTIME, 0), deadline = after_us(CLOCK_REALTIME, 3300);
    CHECK_EQUAL(pthread_mutex_timedlock(target, &(struct timespec){0, 1000000000}), EINVAL);
    CHECK_EQUAL(pthread_mutex_timedlock(target, &start), ETIMEDOUT);
    int error = pthread_mutex_timedlock(target, &deadline);
    CHECK(us_since(CLOCK_REALTIME, deadline) >= 0 && us_since(CLOCK_REALTIME, deadline) < 2200);
    return error;
}

CASE(a_timed_lock_never_ends_early_and_minds_its_deadline_only_if_it_must_wait)
{
    CHECK_EQUAL(pthread_mutex_timedlock(&mutex, &(struct timespec){0, -1}), 0);
    CHECK_EQUAL(elsewhere(lock_briefly, &mutex), ETIMEDOUT);
}

static void *pass_through(void *target)
{
    long error = pthread_mutex_lock(target);
    return (void *)(error != 0 ? error : pthread_mutex_unlock(target));
}

CASE(each_protocol_gives_its_owner_its_own_priority_in_any_order_of_release)
{
    static const unsigned boosts[] = {[PTHREAD_PRIO_NONE] = 0, [PTHREAD_PRIO_INHERIT] = 5, [PTHREAD_PRIO_PROTECT] = 9};
    for (int protocol = 0; protocol < 3; protocol++) {
        make(&mutex, PTHREAD_MUTEX_NORMAL, protocol, 9);
        pthread_mutex_lock(&other);
        pthread_mutex_lock(&mutex);
        pthread_t waiter = spawn(pass_through, &mutex, 5);
        pthread_mutex_unlock(&other);
        CHECK_EQUAL(hirtos_thread_priority(hirtos_thread_current()), boosts[protocol]);
        pthread_mutex_unlock(&mutex);
        CHECK_EQUAL(hirtos_thread_priority(hirtos_thread_current()) | join(waiter), 0);
    }
    CHECK_EQUAL(join(spawn(pass_through, &mutex, 10)), EINVAL);
}

CASE(a_dead_owners_mutex_stays_locked_unless_it_is_robust)
{
    elsewhere(pthread_mutex_lock, &other);
    CHECK_EQUAL(pthread_mutex_trylock(&other), EBUSY);
    pthread_mutexattr_t attr;
    pthread_mutexattr_init(&attr);
    pthread_mutexattr_setrobust(&attr, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&mutex, &attr);
    for (int repairs = 1; repairs >= 0; repairs--) {
        CHECK_EQUAL(elsewhere(pthread_mutex_lock, &mutex), 0);
        CHECK_EQUAL(pthread_mutex_lock(&mutex), EOWNERDEAD);
        CHECK_EQUAL(repairs ? pthread_mutex_consistent(&mutex) : 0, 0);
        pthread_mutex_unlock(&mutex);
    }
    CHECK_EQUAL(pthread_mutex_lock(&mutex), ENOTRECOVERABLE);
}

CASE(a_copy_of_a_destroyed_mutex_is_not_the_one_that_took_its_place)
{
    pthread_mutex_init(&mutex, NULL);
    pthread_mutex_t copy = mutex;
    pthread_mutex_destroy(&mutex);
    pthread_mutex_init(&other, NULL);
    CHECK_EQUAL(pthread_mutex_lock(&copy), EINVAL);
    CHECK_EQUAL(pthread_mutex_trylock(&other), 0);
}

static void *lock_and_note(void *name)
{
    long error = pthread_mutex_lock(&mutex);
    NOTE(name);
    return (void *)(error | pthread_mutex_unlock(&mutex));
}

CASE(a_try_overtakes_a_waiter_that_has_yet_to_run_and_the_waiter_is_not_lost)
{
    pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){.sched_priority = 5});
    for (int holds_on = 0; holds_on < 2; holds_on++) {
        pthread_mutex_lock(&mutex);
        pthread_t waiter = spawn(lock_and_note, "waiter ", 1);
        usleep(500);
        pthread_mutex_unlock(&mutex);
        CHECK_EQUAL(pthread_mutex_trylock(&mutex), 0);
        usleep(holds_on * 500);
        NOTE("try ");
        pthread_mutex_unlock(&mutex);
        CHECK_EQUAL(pthread_mutex_destroy(&mutex), EBUSY);
        CHECK_EQUAL(join(waiter), 0);
        CHECK_NOTES("try waiter ");
    }
    CHECK_EQUAL(pthread_mutex_destroy(&mutex), 0);
}

static void *back_off(void *first)
{
    pthread_mutex_t *second = first == &mutex ? &other : &mutex;
    long tries = 0;
    for (pthread_mutex_lock(first); sched_yield(), pthread_mutex_trylock(second) != 0; pthread_mutex_lock(first)) {
        CHECK(++tries < 100);
        pthread_mutex_unlock(first);
    }
    pthread_mutex_unlock(second);
    return (void *)pthread_mutex_unlock(first);
}

CASE(threads_that_back_off_from_a_second_mutex_all_get_both)
{
    pthread_t threads[6];
    pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){.sched_priority = 5});
    for (int i = 0; i < 6; i++) {
        threads[i] = spawn(back_off, i % 2 == 0 ? &mutex : &other, 1);
    }
    for (int i = 0; i < 6; i++) {
        CHECK_EQUAL(join(threads[i]), 0);
    }
}

/*
 * The two races. A more urgent thread wakes at every tick and destroys the mutex if it can. It gives the memory to a
 * semaphore in odd rounds, and the kernel's slot to another mutex. Each round, main begins its lock and unlock one
 * instruction or so nearer to that tick, until the tick has fallen on every point of them.
 */
static union {
    pthread_mutex_t mutex;
    sem_t sem;
} cell;
static volatile int destroyed;

static void *destroy_on_ticks(void *unused)
{
    for (unsigned round = 0;; round++) {
        sem_wait(&sem);
        hirtos_thread_delay(1);
        destroyed = pthread_mutex_destroy(&cell.mutex);
        if (destroyed == 0) {
            pthread_mutex_init(&other, NULL);
        }
        if (destroyed == 0 && round % 2 != 0) {
            sem_init(&cell.sem, 0, 1);
        }
    }
    return unused;
}

static void spin(unsigned turns)
{
    while (turns-- > 0) {
        __asm__ volatile("");
    }
}

/* Gives 0 if the tick came before the lock, 1 if under it, and 2 if after the unlock. */
static int race(unsigned turns)
{
    int count;
    pthread_mutex_init(&cell.mutex, NULL);
    destroyed = -1;
    hirtos_thread_delay(1);
    sem_post(&sem);
    spin(turns);
    int locked = pthread_mutex_lock(&cell.mutex);
    int unlocked = pthread_mutex_unlock(&cell.mutex);
    hirtos_thread_delay(destroyed < 0 ? 1 : 0);
    CHECK(unlocked == locked && (locked == 0 || (locked == EINVAL && destroyed == 0)));
    if (destroyed == 0) {
        CHECK_EQUAL(pthread_mutex_lock(&cell.mutex), EINVAL);
        CHECK_EQUAL(pthread_mutex_trylock(&other) | pthread_mutex_unlock(&other) | pthread_mutex_destroy(&other), 0);
        CHECK(sem_getvalue(&cell.sem, &count) != 0 || (count == 1 && sem_destroy(&cell.sem) == 0));
        return locked == EINVAL ? 0 : 2;
    }
    CHECK_EQUAL(destroyed, EBUSY);
    CHECK_EQUAL(pthread_mutex_destroy(&cell.mutex), 0);
    return 1;
}

SPECIAL_CASE(races)
{
    unsigned outcomes[3] = {0};
    sem_init(&sem, 0, 0);
    spawn(destroy_on_ticks, NULL, 20);
    unsigned turns = 0;
    while (race(turns + 100) == 2) {
        turns += 100;
    }
    for (turns = turns < 300 ? 0 : turns - 300; outcomes[0] < 100; turns++) {
        outcomes[race(turns)]++;
        outcomes[race(turns)]++;
    }
    CHECK(outcomes[1] >= 100 && outcomes[2] >= 100);
}

static void *add(void *counter)
{
    pthread_mutex_lock(&mutex);
    ++*(int *)counter;
    pthread_mutex_unlock(&mutex);
    pthread_exit(counter);
}

CASE(threads_are_joined_or_detached_without_end_and_an_old_id_names_none)
{
    int counter = 0;
    pthread_t first = spawn(add, &counter, 1), thread;
    CHECK_EQUAL(join(first), &counter);
    for (int i = 0; i < 100; i++) {
        CHECK_EQUAL(pthread_detach(spawn(add, &counter, 1)), 0);
        join(spawn(add, &counter, 1));
    }
    pthread_mutex_lock(&mutex);
    CHECK_EQUAL(pthread_create(&thread, NULL, add, &counter), 0);
    CHECK_EQUAL(pthread_join(first, NULL), ESRCH);
    CHECK_EQUAL(pthread_join(pthread_self(), NULL), EDEADLK);
    CHECK(!pthread_equal(thread, pthread_self()) && pthread_detach(thread) == 0);
    CHECK_EQUAL(pthread_join(thread, NULL), EINVAL);
    pthread_mutex_unlock(&mutex);
    usleep(1000);
    CHECK_EQUAL(counter, 202);
}

static void unlock_and_note(void *name)
{
    NOTE(pthread_mutex_unlock(&mutex) == 0 ? name : "?");
}

static void *await_signal(void *name)
{
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(unlock_and_note, name);
    pthread_cond_wait(&cond, &mutex);
    pthread_cleanup_pop(1);
    return NULL;
}

CASE(a_condition_wakes_by_priority_and_gives_the_mutex_back_even_when_cancelled)
{
    spawn(await_signal, "a", 1);
    spawn(await_signal, "b", 3);
    spawn(await_signal, "c", 2);
    pthread_t cancelled = spawn(await_signal, "x", 1);
    CHECK_EQUAL(pthread_cond_destroy(&cond), EBUSY);
    pthread_cond_signal(&cond);
    pthread_cancel(cancelled);
    pthread_cond_broadcast(&cond);
    CHECK_NOTES("bxca");
    CHECK_EQUAL(join(cancelled), PTHREAD_CANCELED);
    CHECK_EQUAL(pthread_cond_wait(&cond, &mutex), EPERM);

    struct timeval now;
    gettimeofday(&now, NULL);
    struct timespec deadline = {now.tv_sec + 1, 0};
    pthread_mutex_lock(&mutex);
    CHECK_EQUAL(pthread_cond_timedwait(&cond, &mutex, &deadline), ETIMEDOUT);
    CHECK_EQUAL(time(NULL), deadline.tv_sec);
    CHECK_EQUAL(pthread_mutex_unlock(&mutex) | pthread_cond_destroy(&cond), 0);
}

static pthread_key_t key;

static void destruct(void *name)
{
    NOTE(name);
}

static void make_key(void)
{
    usleep(2000);
    pthread_key_create(&key, destruct);
    NOTE("once ");
}

static void *use_key(void *name)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_key);
    CHECK(pthread_getspecific(key) == NULL && pthread_setspecific(key, name) == 0);
    usleep(1000);
    return pthread_getspecific(key);
}

CASE(once_runs_once_and_each_thread_has_its_own_value_of_a_key)
{
    pthread_t a = spawn(use_key, "a", 2), b = spawn(use_key, "b", 1);
    CHECK(*(char *)join(a) == 'a' && *(char *)join(b) == 'b');
    CHECK_NOTES("once ab");
    pthread_setspecific(key, "old");
    CHECK_EQUAL(pthread_key_delete(key) | pthread_key_create(&key, NULL), 0);
    CHECK(pthread_getspecific(key) == NULL);
}

static void *post_later(void *unused)
{
    usleep(2000);
    sem_post(&sem);
    return unused;
}

CASE(a_semaphore_reports_through_errno)
{
    int value;
    sem_init(&sem, 0, 1);
    CHECK(sem_trywait(&sem) == 0 && sem_trywait(&sem) == -1 && errno == EAGAIN);
    struct timespec soon = after_us(CLOCK_REALTIME, 1000);
    CHECK(sem_timedwait(&sem, &soon) == -1 && errno == ETIMEDOUT);
    spawn(post_later, NULL, 1);
    CHECK(sem_wait(&sem) == 0 && sem_getvalue(&sem, &value) == 0 && value == 0);
    CHECK(sem_destroy(&sem) == 0 && sem_post(&sem) == -1 && errno == EINVAL);
    CHECK(sem_init(&sem, 0, SEM_VALUE_MAX) == 0 && sem_post(&sem) == -1 && errno == EOVERFLOW);
}

CASE(sleeps_last_at_least_their_time_and_under_a_tick_more)
{
    for (long us = 1; us < 5000; us += 617) {
        struct timespec start = after_us(CLOCK_MONOTONIC, 0);
        nanosleep(&(struct timespec){0, us * 1000}, NULL);
        long slept = us_since(CLOCK_MONOTONIC, start);
        CHECK(slept >= us && slept < us + 1300);
    }
    struct timespec end = after_us(CLOCK_MONOTONIC, 7000);
    CHECK_EQUAL(clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) | sleep(1), 0);
    CHECK_EQUAL(us_since(CLOCK_MONOTONIC, end) / 10000, 100);
    CHECK(nanosleep(&(struct timespec){0, -1}, NULL) == -1 && errno == EINVAL);
}

static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_barrier_t barrier;

static void *read_or_write(void *name)
{
    CHECK_EQUAL((*(char *)name == 'w' ? pthread_rwlock_wrlock : pthread_rwlock_rdlock)(&rwlock), 0);
    NOTE(name);
    pthread_rwlock_unlock(&rwlock);
    return (void *)pthread_barrier_wait(&barrier);
}

CASE(readers_share_but_yield_to_an_urgent_writer_and_a_barrier_picks_one)
{
    pthread_barrier_init(&barrier, NULL, 3);
    pthread_rwlock_rdlock(&rwlock);
    pthread_t a = spawn(read_or_write, "a", 1), w = spawn(read_or_write, "w", 3), b = spawn(read_or_write, "b", 2);
    CHECK_EQUAL(pthread_rwlock_trywrlock(&rwlock), EBUSY);
    pthread_rwlock_unlock(&rwlock);
    CHECK_NOTES("awb");
    CHECK_EQUAL(join(a) + join(w) + join(b), PTHREAD_BARRIER_SERIAL_THREAD);
}

static void *only_write(void *name)
{
    pthread_rwlock_wrlock(&rwlock);
    NOTE(name);
    return (void *)pthread_rwlock_unlock(&rwlock);
}

static void *try_to_read(void *unused)
{
    (void)unused;
    return (void *)pthread_rwlock_tryrdlock(&rwlock);
}

CASE(a_real_time_reader_yields_to_an_equal_writer_unless_it_is_reading_already)
{
    pthread_rwlock_rdlock(&rwlock);
    spawn(only_write, "w", 3);
    CHECK_EQUAL(join(spawn(try_to_read, NULL, 3)), EBUSY);
    CHECK_EQUAL(pthread_rwlock_rdlock(&rwlock) | pthread_rwlock_unlock(&rwlock), 0);
    CHECK_NOTES("");
    pthread_rwlock_unlock(&rwlock);
    CHECK_NOTES("w");
}

CASE(a_threads_cpu_clock_can_be_polled_and_stands_still_in_a_sleep)
{
    struct timespec cpu = after_us(CLOCK_THREAD_CPUTIME_ID, 0), start = after_us(CLOCK_BOOTTIME, 0);
    usleep(5000);
    while (us_since(CLOCK_THREAD_CPUTIME_ID, cpu) < 2000) {
    }
    long passed = us_since(CLOCK_MONOTONIC_COARSE, start);
    CHECK(passed > 6500 && passed < 8000);
}

static void *draw(void *unused)
{
    (void)unused;
    return (void *)rand();
}

CASE(threads_draw_from_one_random_sequence)
{
    srand(42);
    int first = rand(), second = rand();
    srand(42);
    CHECK_EQUAL(join(spawn(draw, NULL, 1)), first);
    CHECK_EQUAL(join(spawn(draw, NULL, 1)), second);
}

static pthread_t constructors_thread;
static pthread_key_t constructors_key;

__attribute__((constructor)) static void construct(void)
{
    constructors_thread = pthread_self();
    pthread_key_create(&constructors_key, NULL);
    pthread_setspecific(constructors_key, &constructors_key);
}

CASE(main_is_the_thread_that_ran_the_constructors)
{
    CHECK(pthread_equal(pthread_self(), constructors_thread));
    CHECK(pthread_getspecific(constructors_key) == &constructors_key);
}

static void *say_last(void *unused)
{
    usleep(3000);
    puts("last");
    return unused;
}

static void *sleep_until_cancelled(void *unused)
{
    pause();
    return unused;
}

CASE(a_join_may_give_up_and_a_pause_ends_by_cancellation)
{
    pthread_t thread = spawn(sleep_until_cancelled, NULL, 1);
    struct timespec start = after_us(CLOCK_REALTIME, 0), deadline = after_us(CLOCK_REALTIME, 700);
    CHECK_EQUAL(pthread_tryjoin_np(thread, NULL), EBUSY);
    CHECK_EQUAL(pthread_timedjoin_np(thread, NULL, &deadline), ETIMEDOUT);
    CHECK(us_since(CLOCK_REALTIME, start) >= 700);
    pthread_cancel(thread);
    void *result;
    CHECK_EQUAL(pthread_tryjoin_np(thread, &result), 0);
    CHECK(result == PTHREAD_CANCELED);
}

static void *spin_and_note(void *spin)
{
    CHECK_EQUAL(pthread_spin_trylock(spin), EBUSY);
    pthread_spin_lock(spin);
    NOTE("t");
    return (void *)pthread_spin_unlock(spin);
}

CASE(an_urgent_thread_does_not_hang_on_a_spin_lock)
{
    pthread_spinlock_t spin;
    CHECK_EQUAL(pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE) | pthread_spin_lock(&spin), 0);
    pthread_t thread = spawn(spin_and_note, &spin, 5);
    NOTE("m");
    CHECK_EQUAL(pthread_spin_unlock(&spin) | join(thread) | pthread_spin_destroy(&spin), 0);
    CHECK_NOTES("mt");
}

static void *note_ceiling(void *unused)
{
    pthread_mutex_lock(&mutex);
    usleep(500);
    NOTE(hirtos_thread_priority(hirtos_thread_current()) == 10 ? "old " : "new ");
    pthread_mutex_unlock(&mutex);
    return unused;
}

CASE(a_ceiling_changes_once_the_mutex_is_free)
{
    int old;
    make(&mutex, PTHREAD_MUTEX_NORMAL, PTHREAD_PRIO_PROTECT, 10);
    spawn(note_ceiling, NULL, 2);
    spawn(note_ceiling, NULL, 2);
    CHECK_EQUAL(pthread_mutex_setprioceiling(&mutex, 32, &old), EINVAL);
    CHECK_EQUAL(pthread_mutex_setprioceiling(&other, 12, &old), EINVAL);
    CHECK_EQUAL(pthread_mutex_setprioceiling(&mutex, 12, &old), 0);
    CHECK_EQUAL(old, 10);
    CHECK_NOTES("old old ");
    pthread_mutex_lock(&mutex);
    CHECK_EQUAL(hirtos_thread_priority(hirtos_thread_current()), 12);
    CHECK_EQUAL(pthread_mutex_setprioceiling(&mutex, 13, &old), EDEADLK);
}

CASE(the_calls_on_a_process_schedule_the_calling_thread)
{
    struct sched_param param = {.sched_priority = 7};
    pthread_attr_t attr;
    pthread_attr_init(&attr);
    CHECK_EQUAL(pthread_attr_setscope(&attr, PTHREAD_SCOPE_PROCESS), ENOTSUP);
    CHECK_EQUAL(sched_getscheduler(0), SCHED_OTHER);
    CHECK_EQUAL(sched_setscheduler(getpid(), SCHED_FIFO, &param), 0);
    CHECK_EQUAL(sched_setparam(0, &(struct sched_param){.sched_priority = 9}) | sched_getparam(0, &param), 0);
    CHECK(sched_getscheduler(0) == SCHED_FIFO && param.sched_priority == 9);
    CHECK(sched_setparam(0, &(struct sched_param){.sched_priority = 0}) == -1 && errno == EINVAL);
    CHECK(sched_getscheduler(getpid() + 1) == -1 && errno == ESRCH);
    CHECK(sched_rr_get_interval(0, NULL) == -1 && errno == EFAULT);
}

static void note_text(void *text)
{
    NOTE(text);
}

extern int __cxa_thread_atexit(void (*destructor)(void *), void *object, void *dso);

/* What C++ does for two thread_local objects. */
static void *construct_objects(void *unused)
{
    __cxa_thread_atexit(note_text, "1", NULL);
    __cxa_thread_atexit(note_text, "2", NULL);
    return unused;
}

CASE(a_locked_stream_keeps_others_out_and_a_threads_objects_end_in_reverse)
{
    flockfile(stdout);
    spawn(construct_objects, NULL, 5);
    NOTE("m");
    funlockfile(stdout);
    CHECK_NOTES("m21");
}

SPECIAL_CASE(main_exits_first)
{
    spawn(say_last, NULL, 1);
    pthread_exit(NULL);
}

static void *lock_backwards(void *unused)
{
    pthread_mutex_lock(&other);
    pthread_mutex_lock(&mutex);
    return unused;
}

SPECIAL_CASE(deadlock)
{
    pthread_mutex_lock(&mutex);
    spawn(lock_backwards, NULL, 1);
    pthread_mutex_lock(&other);
}

static struct {
    int count;
    pthread_mutex_t lock;
    pthread_cond_t filled;
} box;
static struct table {
    int rows;
    pthread_rwlock_t lock;
} *table;
static pthread_mutex_t forks[3];
static pthread_barrier_t start;

static void *eat(void *fork)
{
    return (void *)pthread_mutex_lock(fork);
}

static void *consume(void *unused)
{
    pthread_mutex_lock(&box.lock);
    pthread_cond_wait(&box.filled, &box.lock);
    return unused;
}

static void *look_up(void *unused)
{
    pthread_rwlock_rdlock(&table->lock);
    return unused;
}

static void *take(void *unused)
{
    sem_wait(&sem);
    return unused;
}

static void *arrive(void *unused)
{
    pthread_barrier_wait(&start);
    return unused;
}

/* A thread waits for each kind of object, and main for a mutex whose owner has ended. */
SPECIAL_CASE(stuck)
{
    table = malloc(sizeof *table);
    pthread_rwlock_init(&table->lock, NULL);
    pthread_rwlock_wrlock(&table->lock);
    sem_init(&sem, 0, 0);
    pthread_barrier_init(&start, NULL, 3);
    make(&forks[2], PTHREAD_MUTEX_RECURSIVE, PTHREAD_PRIO_INHERIT, 1);
    pthread_mutex_lock(&forks[2]);
    spawn(consume, NULL, 1);
    spawn(look_up, NULL, 1);
    spawn(take, NULL, 1);
    spawn(arrive, NULL, 1);
    join(spawn(eat, &forks[0], 1));
    spawn(eat, &forks[2], 7);
    pthread_mutex_lock(&forks[0]);
}

SPECIAL_CASE(relock)
{
    pthread_mutex_lock(&mutex);
    pthread_mutex_lock(&mutex);
}

int main(void)
{
    chosen_case()();
    return 0;
}
