/* Correct under any timing: threads contend for each kind of object, with short time-outs, and cancel others. */
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define CHECK(holds) ((holds) ? (void)0 : (printf("FAILED at line %d\n", __LINE__), exit(3)))
#define OK(call) CHECK((call) == 0)

enum { THREADS = 3, ROUNDS = 2 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t table = PTHREAD_RWLOCK_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_barrier_t barrier;
static pthread_key_t key;
static sem_t tokens, gone;
static int items;
static volatile int left, right;
static atomic_int initialised, destructed, serial, taken;

static const struct timespec *soon(struct timespec *time)
{
    clock_gettime(CLOCK_REALTIME, time);
    time->tv_sec += (time->tv_nsec + 500000) / 1000000000;
    time->tv_nsec = (time->tv_nsec + 500000) % 1000000000;
    return time;
}

static void destruct(void *value) { destructed += value != NULL; }
static void unlock(void *locked) { OK(pthread_mutex_unlock(locked)); }

static void initialise(void)
{
    OK(pthread_key_create(&key, destruct));
    initialised++;
}

/* Cancelled in its wait, it must not swallow a signal that another waiter needs. */
static void *linger(void *unused)
{
    OK(pthread_mutex_lock(&mutex));
    pthread_cleanup_push(unlock, &mutex);
    do {
        OK(pthread_cond_wait(&changed, &mutex));
    } while (items == 0);
    OK(pthread_cond_broadcast(&changed));
    pthread_cleanup_pop(1);
    for (;;) sleep(1);
    return unused;
}

static void *leave(void *unused)
{
    OK(sem_post(&gone));
    return unused;
}

static void contend(int self)
{
    struct timespec time;
    pthread_t helper;
    void *result;
    OK(pthread_create(&helper, NULL, linger, NULL));
    while (pthread_mutex_timedlock(&mutex, soon(&time)) != 0) {}
    items += self == 0 ? THREADS - 1 : 0;
    while (self > 0 && items == 0) OK(pthread_cond_wait(&changed, &mutex));
    items -= self > 0;
    OK(pthread_cond_signal(&changed));
    OK(pthread_mutex_unlock(&mutex));
    OK(pthread_cancel(helper));

    while (pthread_rwlock_timedwrlock(&table, soon(&time)) != 0) {}
    left++;
    right++;
    OK(pthread_rwlock_unlock(&table));
    OK(pthread_rwlock_rdlock(&table));
    CHECK(left == right);
    taken += sem_timedwait(&tokens, soon(&time)) == 0;
    OK(pthread_rwlock_unlock(&table));
    OK(sem_post(&tokens));

    OK(pthread_join(helper, &result));
    CHECK(result == PTHREAD_CANCELED);
    OK(pthread_create(&helper, NULL, leave, NULL));
    OK(pthread_detach(helper));
    serial += pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
}

static void *work(void *self)
{
    OK(pthread_setschedprio(pthread_self(), (int)self / 2));
    OK(pthread_once(&once, initialise));
    OK(pthread_setspecific(key, &key));
    for (int round = 0; round < ROUNDS; round++) contend((int)self);
    return self;
}

int main(void)
{
    pthread_t threads[THREADS];
    int value;
    OK(sem_init(&tokens, 0, 0));
    OK(sem_init(&gone, 0, 0));
    OK(pthread_barrier_init(&barrier, NULL, THREADS));
    for (int i = 0; i < THREADS; i++) OK(pthread_create(&threads[i], NULL, work, (void *)i));
    for (int i = 0; i < THREADS * ROUNDS; i++) OK(sem_wait(&gone));
    OK(sem_destroy(&gone));
    for (int i = 0; i < THREADS; i++) OK(pthread_join(threads[i], NULL));
    OK(sem_getvalue(&tokens, &value));
    CHECK(value + taken == THREADS * ROUNDS && left == THREADS * ROUNDS && serial == ROUNDS);
    CHECK(initialised == 1 && destructed == THREADS);
    OK(pthread_barrier_destroy(&barrier) | pthread_cond_destroy(&changed) | pthread_mutex_destroy(&mutex));
    return 0;
}
