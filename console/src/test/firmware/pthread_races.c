/* Seeded races on the POSIX skin, among threads of one priority. They are chosen like those of races.c. */
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

enum { THREADS = 3 };

char choice[32] = "<the choice goes here>";
static bool mended;
static pthread_mutex_t forks[THREADS];
static pthread_cond_t filled = PTHREAD_COND_INITIALIZER;
static int items;

/* No two of the threads take their mutexes in opposite orders. */
static void *dine(void *seat)
{
    int left = (int)seat, right = (left + 1) % THREADS;
    bool swaps = mended && right < left;
    pthread_mutex_lock(&forks[swaps ? right : left]);
    pthread_mutex_lock(&forks[swaps ? left : right]);
    pthread_mutex_unlock(&forks[left]);
    pthread_mutex_unlock(&forks[right]);
    return NULL;
}

/* One consumer can take the item for which the other was woken. */
static void *produce_or_consume(void *self)
{
    for (int i = 0; i < (self == NULL ? 4 : 2); i++) {
        usleep(self == NULL ? 10000 : 2000 * (int)self);
        pthread_mutex_lock(&forks[0]);
        if (self == NULL) {
            items++;
            pthread_cond_signal(&filled);
        } else {
            if (items == 0) pthread_cond_wait(&filled, &forks[0]);
            while (mended && items == 0) pthread_cond_wait(&filled, &forks[0]);
            if (items-- == 0) exit(3);
        }
        pthread_mutex_unlock(&forks[0]);
    }
    return NULL;
}

int main(void)
{
    pthread_t threads[THREADS];
    mended = choice[0] == '+';
    void *(*body)(void *) = choice[mended] == 't' ? dine : produce_or_consume; /* three-locks, stolen-wake-up */
    for (int i = 0; i < THREADS; i++) pthread_mutex_init(&forks[i], NULL);
    for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, body, (void *)i);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    return 0;
}
