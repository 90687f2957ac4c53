/* A plain POSIX program, with no HiRTOS call: main hands numbers to three workers through a bounded buffer. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

enum { WORKERS = 3, SLOTS = 4, LAST = 20 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t not_empty = PTHREAD_COND_INITIALIZER;
static pthread_cond_t not_full = PTHREAD_COND_INITIALIZER;
static unsigned buffer[SLOTS], puts_made, gets_made;

static void put(unsigned number)
{
    pthread_mutex_lock(&lock);
    while (puts_made - gets_made == SLOTS) {
        pthread_cond_wait(&not_full, &lock);
    }
    buffer[puts_made++ % SLOTS] = number;
    pthread_cond_signal(&not_empty);
    pthread_mutex_unlock(&lock);
}

static unsigned get(void)
{
    pthread_mutex_lock(&lock);
    while (puts_made == gets_made) {
        pthread_cond_wait(&not_empty, &lock);
    }
    unsigned number = buffer[gets_made++ % SLOTS];
    pthread_cond_signal(&not_full);
    pthread_mutex_unlock(&lock);
    return number;
}

/* Adds squares up in a variable on main's stack, until it gets a 0. */
static void *work(void *share)
{
    for (unsigned number; (number = get()) != 0; usleep(1000)) {
        *(unsigned *)share += number * number;
    }
    return NULL;
}

int main(void)
{
    pthread_t workers[WORKERS];
    unsigned shares[WORKERS] = {0}, total = 0;
    for (int i = 0; i < WORKERS; i++) {
        pthread_create(&workers[i], NULL, work, &shares[i]);
    }
    for (unsigned number = 1; number <= LAST + WORKERS; number++) {
        put(number <= LAST ? number : 0);
    }
    for (int i = 0; i < WORKERS; i++) {
        pthread_join(workers[i], NULL);
        printf("worker %d added %u\n", i, shares[i]);
        total += shares[i];
    }
    printf("the squares of 1 to %d add up to %u\n", LAST, total);
    return 0;
}
