/* A thread pool. Its own level counts the jobs that have been submitted and have not finished. */
#include "library.h"

struct job {
    void (*function)(void *);
    void *arg;
};

static void work(void *owner)
{
    hirtos_pool_t *pool = owner;
    struct job job;
    while (hirtos_queue_receive(HIRTOS_TICKS(HIRTOS_FOREVER), &pool->jobs, &job) == HIRTOS_OK && job.function != NULL) {
        job.function(job.arg);
        HIRTOS_CRITICAL_SECTION();
        if (--pool->object.level == 0) {
            __hirtos_wake_all(&pool->object, HIRTOS_TAKERS, HIRTOS_OK);
        }
    }
    /* It ends inside the section, so its stack is free by the time that anyone hears of it. */
    hirtos_critical_enter();
    pool->workers--;
    hirtos_object_wake(&pool->object, HIRTOS_GIVERS, HIRTOS_OK);
}

hirtos_status_t hirtos_pool_init(hirtos_pool_t *pool, const char *name, unsigned priority, void *stacks,
                                 size_t stack_bytes, unsigned workers, uint32_t backlog)
{
    if (workers == 0) {
        return HIRTOS_INVALID;
    }
    hirtos_style_t style = {"job queue", name, false};
    hirtos_status_t status = hirtos_queue_open(&pool->jobs, style, sizeof(struct job), backlog, NULL, NULL);
    if (status != HIRTOS_OK) {
        return status;
    }
    style.kind = "thread pool";
    if (hirtos_object_open(&pool->object, style, 0, 0) != HIRTOS_OK) {
        hirtos_queue_destroy(&pool->jobs);
        return HIRTOS_NO_MEMORY;
    }
    pool->workers = workers;
    for (unsigned i = 0; i < workers; i++) {
        hirtos_thread_create(name, work, pool, priority, (char *)stacks + i * stack_bytes, stack_bytes);
    }
    return HIRTOS_OK;
}

hirtos_status_t hirtos_pool_submit(hirtos_timeout_t *timeout, hirtos_pool_t *pool, void (*function)(void *), void *arg)
{
    if (function == NULL) {
        return HIRTOS_INVALID;
    }
    HIRTOS_CRITICAL_SECTION();
    hirtos_status_t status = hirtos_queue_send(timeout, &pool->jobs, &(struct job){function, arg});
    if (status == HIRTOS_OK) {
        pool->object.level++;
    }
    return status;
}

hirtos_status_t hirtos_pool_drain(hirtos_timeout_t *timeout, hirtos_pool_t *pool)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_status_t status = HIRTOS_RETRY;
    while (status == HIRTOS_RETRY && pool->object.level != 0) {
        status = HIRTOS_STATUS_OF(hirtos_object_wait(timeout, &pool->object, HIRTOS_TAKERS, 0));
    }
    return status == HIRTOS_RETRY ? HIRTOS_OK : status;
}

hirtos_status_t hirtos_pool_destroy(hirtos_pool_t *pool)
{
    if (hirtos_context() != HIRTOS_IN_THREAD) {
        return HIRTOS_CANNOT_BLOCK;
    }
    hirtos_timeout_t forever = hirtos_timeout(HIRTOS_FOREVER);
    HIRTOS_CRITICAL_SECTION();
    hirtos_pool_drain(&forever, pool);
    for (unsigned left = pool->workers; left > 0; left--) {
        hirtos_queue_send(&forever, &pool->jobs, &(struct job){NULL, NULL});
    }
    while (pool->workers != 0) {
        hirtos_object_wait(&forever, &pool->object, HIRTOS_GIVERS, 0);
    }
    hirtos_queue_destroy(&pool->jobs);
    hirtos_object_close(&pool->object);
    return HIRTOS_OK;
}
