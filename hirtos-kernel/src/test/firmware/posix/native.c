/* A native program that uses POSIX's objects, on every core, and makes a POSIX thread. */
#include <hirtos.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static struct core {
    pthread_mutex_t mutex;
    pthread_cond_t cond;
    int turn;
    volatile int done;
} cores[HIRTOS_MAX_CPUS];

static void *play(void *side)
{
    struct core *core = &cores[hirtos_cpu_id()];
    pthread_mutex_lock(&core->mutex);
    for (int i = 0; i < 2; i++) {
        while (core->turn % 2 != (int)side) {
            pthread_cond_wait(&core->cond, &core->mutex);
        }
        printf("%d", core->turn++);
        pthread_cond_signal(&core->cond);
    }
    pthread_mutex_unlock(&core->mutex);
    return NULL;
}

static void native(void *unused)
{
    pthread_t partner;
    pthread_create(&partner, NULL, play, (void *)1);
    play(unused);
    pthread_join(partner, NULL);
    cores[hirtos_cpu_id()].done = 1;
    if (cores[0].done && cores[hirtos_cpu_count() - 1].done) {
        exit(0);
    }
}

int main(void)
{
    HIRTOS_STACK(stacks[HIRTOS_MAX_CPUS], 2048);
    pthread_mutex_t *mutex = &cores[hirtos_cpu_id()].mutex;
    printf("%d ", pthread_mutex_init(mutex, NULL) | pthread_mutex_lock(mutex) | pthread_mutex_unlock(mutex));
    hirtos_initialize();
    hirtos_thread_create("native", native, NULL, 5, stacks[hirtos_cpu_id()], sizeof stacks[0]);
    hirtos_start_scheduler();
}
