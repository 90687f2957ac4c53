/* The mechanisms that the skins share, beyond <hirtos_sync.h>. A skin adds names, error codes and policy. */
#ifndef HIRTOS_SKIN_H
#define HIRTOS_SKIN_H

#include <hirtos_sync.h>
#include <hirtos_unsupported.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In a declaration's place: the rest of the block is a critical section, however it is left. */
#define HIRTOS_CRITICAL_SECTION()                                                                                      \
    __attribute__((__cleanup__(hirtos_section_end_), __unused__)) int hirtos_section_ = (hirtos_critical_enter(), 0)

static inline __attribute__((__always_inline__)) void hirtos_section_end_(int *unused)
{
    (void)unused;
    hirtos_critical_exit();
}

/* From a constructor, for a skin that owns the scheduler: main runs on core 0 alone, with this tick and these extensions. */
void hirtos_skin_begin(uint32_t tick_us, unsigned extensions);

/* ---- Waiting: all in a critical section ---- */

/* Parks for what remains of the time-out, and charges it. */
hirtos_result_t hirtos_park(hirtos_timeout_t *timeout, hirtos_condvar_t condvar, uint32_t key, uint32_t datum);

/* An object's waiters are told apart by these keys. */
#define HIRTOS_TAKERS 1u
#define HIRTOS_GIVERS 2u

/*
 * `kind` is the console's word for it. A semaphore or queue that hands over serves its waiter at once; otherwise the
 * waiter only wakes to try again, and another thread may get there first. A queue hands over only under shared stacks.
 */
typedef struct {
    const char *kind;
    const char *name;
    bool hands_over;
} hirtos_style_t;

/* Also opens an event group, with a level and limit of 0, and a semaphore. Neither needs more. */
hirtos_status_t hirtos_object_open(hirtos_object_t *object, hirtos_style_t style, uint32_t level, uint32_t limit);
void hirtos_object_close(hirtos_object_t *object);

/* It does not touch the object once the wait has ended. */
hirtos_result_t hirtos_object_wait(hirtos_timeout_t *timeout, hirtos_object_t *object, uint32_t key, uint32_t datum);

/* Wakes the most urgent waiter that has the key. False: there is none. */
bool hirtos_object_wake(hirtos_object_t *object, uint32_t key, hirtos_result_t result);

/* Call it when the level has changed, for the sake of multiwaiters. */
void hirtos_object_changed(hirtos_object_t *object);

/* Whether a thread that is more urgent than the running one is waiting with this key. */
bool hirtos_object_has_urgent_waiter(const hirtos_object_t *object, uint32_t key);

/* ---- Queues ---- */

/* With `ranks`, which has a byte for each item, one goes ahead of all those of a lower rank. Items may have 0 bytes. */
hirtos_status_t hirtos_queue_open(hirtos_queue_t *queue, hirtos_style_t style, size_t item_bytes, uint32_t capacity,
                                  void *storage, uint8_t *ranks);

typedef enum {
    HIRTOS_TO_BACK,
    HIRTOS_TO_FRONT,
    HIRTOS_OVERWRITE /* to the back, in place of the last item if the queue is full */
} hirtos_place_t;

hirtos_status_t hirtos_queue_put(hirtos_timeout_t *timeout, hirtos_queue_t *queue, const void *item,
                                 hirtos_place_t place, uint8_t rank);

/* `rank` may be NULL. */
hirtos_status_t hirtos_queue_get(hirtos_timeout_t *timeout, hirtos_queue_t *queue, void *item, bool peek,
                                 uint8_t *rank);

/* ---- Locks: flexible kernel mutexes that main can use too ---- */

typedef struct {
    hirtos_mutex_t mutex;
    uint32_t held_by_main; /* before the scheduler starts; it binds no thread */
    bool recursive;
} hirtos_lock_t;

/* The protocol is HIRTOS_INHERIT, HIRTOS_NO_PROTOCOL or a ceiling. */
hirtos_status_t hirtos_lock_open(hirtos_lock_t *lock, const char *kind, const char *name, unsigned protocol,
                                 bool recursive);
void hirtos_lock_close(hirtos_lock_t *lock);
hirtos_status_t hirtos_lock_acquire(hirtos_timeout_t *timeout, hirtos_lock_t *lock);

/* HIRTOS_OK, HIRTOS_NOT_OWNER, or HIRTOS_CANNOT_BLOCK in a handler or a timer callback. */
hirtos_status_t hirtos_lock_release(hirtos_lock_t *lock);

/* HIRTOS_NO_THREAD if it is free, or main holds it. */
hirtos_thread_t hirtos_lock_owner(const hirtos_lock_t *lock);

/* How often its owner holds it. 0: it is free. */
uint32_t hirtos_lock_depth(const hirtos_lock_t *lock);

/* ---- Memory for stacks and a skin's records: malloc and free, unless a skin defines these two itself ---- */

void *hirtos_allocate(size_t bytes);
void hirtos_free(void *memory);

/* ---- Tasks: threads that come and go, on shared stacks ---- */

/* What an allocated stack gets beyond the size asked for, and its guard: room for printf and the library's own frames. */
#define HIRTOS_STACK_HEADROOM 1024u

/* The least that a caller's own stack may have. */
#define HIRTOS_MIN_TASK_STACK_BYTES 256u

typedef struct hirtos_task hirtos_task_t;

typedef struct {
    const char *name;
    void (*entry)(void *);
    void *arg;
    unsigned priority;
    unsigned slice_ticks; /* 0: no slicing */
    void *stack;          /* NULL, or a local variable of the caller's: from the heap, with headroom */
    size_t stack_bytes;
    /* Called, if not NULL, once the task has been deleted and nothing uses its record or its stack. */
    void (*release)(hirtos_task_t *);
} hirtos_task_plan_t;

/* A skin puts this first in its own record. `thread` may be read, and passed to the kernel. */
struct hirtos_task {
    hirtos_thread_t thread;
    hirtos_task_t *next;
    void (*entry)(void *);
    void *arg;
    void (*release)(hirtos_task_t *);
    void *allocated_stack;
};

/* A more urgent task runs at once, unless the caller is in a section. If its entry returns, it deletes itself. */
hirtos_status_t hirtos_task_create(hirtos_task_t *task, const hirtos_task_plan_t *plan);

/* In any state. A task that deletes itself is released by the next create, delete or reap. */
void hirtos_task_delete(hirtos_task_t *task);
void hirtos_task_reap(void);

/* NULL in main, in handlers and in native threads. It makes no kernel call. */
hirtos_task_t *hirtos_task_self(void);

/* NULL if the thread is not a task. */
hirtos_task_t *hirtos_task_of(hirtos_thread_t thread);

/* Goes through the live tasks, the oldest first, from and to NULL. Call it in a section. */
hirtos_task_t *hirtos_task_after(const hirtos_task_t *previous);

/* Harmless if it is suspended already. Its wait ends with `reason`, which it sees once it has been resumed. */
void hirtos_task_suspend(hirtos_task_t *task, hirtos_status_t reason);

/* False: it was not suspended. */
bool hirtos_task_resume(hirtos_task_t *task);

/* ---- Alarms: the order of a skin's software timers, whose callbacks a task of the skin's runs ---- */

typedef struct hirtos_alarm hirtos_alarm_t;

/* All zeros is a stopped alarm. The members may be read. */
struct hirtos_alarm {
    hirtos_alarm_t *next;
    uint64_t due;    /* by hirtos_ticks */
    uint64_t period; /* 0: one-shot */
    bool running;
};

typedef struct {
    hirtos_alarm_t *first; /* the next to be due */
} hirtos_alarms_t;

/* Restarts one that is running. Those due on the same tick keep the order of their starts. */
void hirtos_alarm_start(hirtos_alarms_t *alarms, hirtos_alarm_t *alarm, uint64_t due, uint64_t period);
void hirtos_alarm_stop(hirtos_alarms_t *alarms, hirtos_alarm_t *alarm);

/* Takes the first that is due, if any. A periodic one is set again from when it was due, so it does not drift. */
hirtos_alarm_t *hirtos_alarms_take_due(hirtos_alarms_t *alarms);

/* How long the task may wait: until the first is due, or for ever. */
hirtos_timeout_t hirtos_alarms_timeout(const hirtos_alarms_t *alarms);

/* ---- Rights ---- */

/*
 * Lets the calling task reach every device, as it would under its own kernel, by making it privileged. On the ESP32-C3
 * that would switch its stack's guard off, so there it gets a window instead.
 */
static inline void hirtos_reach_devices(void)
{
#ifdef HIRTOS_BOARD_ESP32C3
    hirtos_mmio_window_begin(HIRTOS_DEVICES_BASE, HIRTOS_DEVICES_BYTES, HIRTOS_READ_WRITE);
#else
    hirtos_privileged_enter();
#endif
}

#ifdef __cplusplus
}
#endif

#endif
