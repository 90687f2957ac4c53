/*
 * One thread locks a mutex while another destroys it and makes a semaphore. The lock must succeed or give EINVAL.
 * Every plain run passes; try: hirtos-emu explore mutex-race
 *
 *   -DFLAW=1  (the default) the lock uses a slot that has become a semaphore's since it was looked up
 *   -DFLAW=2  the lock checks its handle in one critical section, and uses it in the next
 *   -DFLAW=0  the SDK's own pthread mutex, which has neither flaw
 */
#include <errno.h>
#include <hirtos_extensions.h>
#include <stdlib.h>

#ifndef FLAW
#define FLAW 1
#endif

#if FLAW == 0
#include <pthread.h>
#include <semaphore.h>

static pthread_mutex_t mutex;
static sem_t semaphore;

static void mutex_init(void) { pthread_mutex_init(&mutex, NULL); }
static int mutex_lock(void) { return pthread_mutex_lock(&mutex); }
static void mutex_unlock(void) { pthread_mutex_unlock(&mutex); }
static int mutex_destroy(void) { return pthread_mutex_destroy(&mutex); }
static void semaphore_init(void) { sem_init(&semaphore, 0, 1); }
static bool semaphore_take(void) { return sem_trywait(&semaphore) == 0; }

#else
/* Objects of every kind come from one pool, here of one slot. A free mutex has a count of 1. */
static struct slot {
    volatile int count;
} pool[1];

static struct slot *volatile mutex, *semaphore;

static void enter(void) { hirtos_critical_enter(); }
static void leave(void) { hirtos_critical_exit(); }

static struct slot *allocate(void)
{
    pool[0].count = 1;
    return &pool[0];
}

static void mutex_init(void) { mutex = allocate(); }

static int mutex_lock(void)
{
    enter();
    struct slot *slot = mutex;
    leave();
    if (slot == NULL) {
        return EINVAL;
    }
    enter();
    (FLAW == 1 ? slot : mutex)->count--;
    leave();
    return 0;
}

static void mutex_unlock(void)
{
    enter();
    if (mutex != NULL) {
        mutex->count++;
    }
    leave();
}

static int mutex_destroy(void)
{
    enter();
    bool is_free = mutex->count == 1;
    if (is_free) {
        mutex = NULL;
    }
    leave();
    return is_free ? 0 : EBUSY;
}

static void semaphore_init(void) { semaphore = allocate(); }
static bool semaphore_take(void) { return semaphore->count-- > 0; }
#endif

enum { PERIOD_US = 1000 };

HIRTOS_STACK(stacks[2], 2048);

static void user(void *unused)
{
    (void)unused;
    int error;
    while ((error = mutex_lock()) == 0) {
        mutex_unlock();
        hirtos_thread_delay(PERIOD_US);
    }
    bool sound = error == EINVAL && semaphore_take();
    hirtos_debug_print(sound ? "The semaphore is untouched" : "The lock took the semaphore's count", true);
    exit(sound ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void closer(void *unused)
{
    (void)unused;
    do {
        hirtos_thread_delay(5 * PERIOD_US);
    } while (mutex_destroy() != 0);
    semaphore_init();
}

int main(void)
{
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    mutex_init();
    hirtos_thread_create("user", user, NULL, 10, stacks[0], sizeof stacks[0]);
    hirtos_thread_create("closer", closer, NULL, 11, stacks[1], sizeof stacks[1]);
    hirtos_start_scheduler();
}
