/* POSIX's unnamed semaphores. sem_post and sem_trywait also work in handlers. */
#ifndef HIRTOS_POSIX_SEMAPHORE_H
#define HIRTOS_POSIX_SEMAPHORE_H

#include <hirtos_posix.h>
#include <time.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SEM_VALUE_MAX 0x7fffffff
#define SEM_FAILED ((sem_t *)0)

typedef struct {
    hirtos_posix_head_t head;
} sem_t;

int sem_init(sem_t *semaphore, int shared, unsigned value);
int sem_destroy(sem_t *semaphore);
int sem_wait(sem_t *semaphore);
int sem_trywait(sem_t *semaphore);
int sem_timedwait(sem_t *semaphore, const struct timespec *deadline);
int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline);
int sem_post(sem_t *semaphore);
int sem_getvalue(sem_t *semaphore, int *value);

sem_t *sem_open(const char *, int, ...) HIRTOS_UNSUPPORTED("there are no named semaphores; use sem_init");
int sem_close(sem_t *) HIRTOS_UNSUPPORTED("there are no named semaphores; use sem_destroy");
int sem_unlink(const char *) HIRTOS_UNSUPPORTED("there are no named semaphores; use sem_destroy");

#ifdef __cplusplus
}
#endif

#endif
