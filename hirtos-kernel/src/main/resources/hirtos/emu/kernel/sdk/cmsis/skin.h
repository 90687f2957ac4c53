/* What the sources of the CMSIS-RTOS2 skin share. Unless it says otherwise, a function wants a critical section. */
#ifndef HIRTOS_CMSIS_SKIN_H
#define HIRTOS_CMSIS_SKIN_H

#include "settings.h"

#include <hirtos_skin.h>
#include <rtx_os.h>

#include "../freertos/threads.h"

#pragma weak __freertos_adopt
#pragma weak __freertos_id
#pragma weak __freertos_note_priority

/* Whether the application has FreeRTOS too. It was then written for the layer over FreeRTOS, and not for RTX5. */
static inline bool __os_over_freertos(void)
{
    return __freertos_adopt != NULL;
}

/* ---- Control blocks: record.c ---- */

struct record;

/* One constant for each kind of object. A record that points to it is a live object of that kind. */
struct kind {
    uint16_t bytes;
    uint16_t alignment;
    uint16_t least_cb_size; /* that of RTX5, whose applications may give no more */
    void (*close)(struct record *);
};

/* Every control block starts with this, and an id is its address. The console finds names by that address too. */
struct record {
    union {
        hirtos_object_t object;
        hirtos_semaphore_t semaphore;
        hirtos_events_t events;
        hirtos_queue_t queue;
        hirtos_lock_t lock;
    };
    const struct kind *kind;
    const char *name;
    void *owned; /* storage from the heap, which goes with the record */
    uint8_t safety_class;
    bool on_heap;
};

/* Defines a kind, whose records must fit the room that <rtx_os.h> names. */
#define KIND(name, type, room, least_cb_size, close)                                                                   \
    const struct kind name = {sizeof(type), _Alignof(type), least_cb_size, close};                                     \
    _Static_assert(sizeof(type) <= sizeof(room) && _Alignof(type) <= _Alignof(room), #room " is too small")

struct attributes {
    HIRTOS_OS_ATTRIBUTES_;
};

/* The part that all attributes have, of any kind or NULL. */
#define ATTRIBUTES(attr)                                                                                               \
    ((attr) == NULL ? (struct attributes){0}                                                                           \
                    : (struct attributes){(attr)->name, (attr)->attr_bits, (attr)->cb_mem, (attr)->cb_size})

/* A record of zeros, but for what all have. NULL: the caller, the attributes or the heap do not allow it. */
void *__os_new(const struct kind *kind, struct attributes attributes);

/* Gives the record if its object has been opened, and otherwise frees it. */
void *__os_opened(struct record *record, hirtos_status_t status);

/* Opens the record's object, which hands over to its waiters, and goes on as __os_opened. */
void *__os_open(struct record *record, const char *kind, uint32_t level, uint32_t limit);
void __os_close(struct record *record);

/* The application's storage if it gave enough, or zeros from the heap if it gave none. Otherwise NULL. */
void *__os_storage(struct record *record, void *given, uint32_t given_bytes, uint32_t bytes);

/* Ends the life of a record whose object is closed. */
void __os_free(struct record *record);

/* Goes through the live records of a kind, or with NULL of all. The cursor starts at 0. Any may be freed on the way. */
void *__os_next(const struct kind *kind, unsigned *cursor);

static inline bool __os_is(const void *id, const struct kind *kind)
{
    return id != NULL && (uintptr_t)id % _Alignof(struct record) == 0 && ((const struct record *)id)->kind == kind;
}

/* Whether the caller may change the object. __os_admit refuses handlers, and __os_admit_isr only their time-outs. */
osStatus_t __os_admit(const void *id, const struct kind *kind);
osStatus_t __os_admit_isr(const void *id, const struct kind *kind, uint32_t timeout);

/* These two are whole calls, and need no section. */
const char *__os_name(const void *id, const struct kind *kind);
osStatus_t __os_delete(void *id, const struct kind *kind);

/* ---- The kernel's state: kernel.c ---- */

extern osKernelState_t __os_state;

/* The least safety class that may lock or suspend the kernel. */
extern uint8_t __os_kernel_class;

/* Whether the rules for interrupt handlers apply. As on RTX5, they also do where interrupts are masked. */
bool __os_in_isr(void);

/* ---- Time: clock.c ---- */

/* It counts as osKernelGetTickCount does, which differs from hirtos_ticks once the kernel has been suspended. */
uint64_t __os_now(void);

struct alarm {
    hirtos_alarm_t order;
    void (*ring)(struct alarm *); /* called in a section, under the rules for handlers */
};

extern bool __os_ringing;

void __os_alarm_start(struct alarm *alarm, uint32_t ticks, bool periodic);
void __os_alarm_stop(struct alarm *alarm);

/* The record that holds a member. */
#define HOLDER(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

void __os_clock_start(void);

/* Gives the ticks until a wait or an alarm is due. */
uint32_t __os_clock_stop(void);
void __os_clock_resume(uint32_t ticks_passed);

/*
 * Every wait is a loop, whose first round does not block:
 *
 *     struct wait wait = {.on = record, .ticks = timeout};
 *     while (__os_again(&wait, hirtos_semaphore_take(&wait.timeout, &record->semaphore))) {
 *     }
 *     return wait.status;
 */
struct wait {
    const struct record *on; /* NULL for a delay */
    uint32_t ticks;
    hirtos_timeout_t timeout;
    osStatus_t status;
    const struct kind *kind;
    uint64_t deadline; /* 0 in the first round */
};

bool __os_again(struct wait *wait, hirtos_status_t status);

/* ---- Threads: thread.c ---- */

/* The record's own object holds the thread flags, and is opened by the first wait for them. */
struct thread {
    struct record record;
    hirtos_task_t *task; /* NULL once it has ended, and in a system thread that nothing has needed yet */
    hirtos_object_t end; /* opened by a join */
    osThreadFunc_t func;
    void *argument;
    uint32_t stack_size;
    uint32_t affinity_mask;
    uint8_t first_priority;
    bool joinable;
    uint8_t mode; /* osThreadPrivileged, osThreadUnprivileged, or 0 for OS_PRIVILEGE_MODE */
    bool ended;
    uint64_t deadline; /* of the wait that it is in */
    struct alarm watchdog;
};

extern const struct kind __os_threads;
extern bool __os_privilege_protected;

/* NULL in main, in handlers and in threads of other interfaces. It needs no section. */
struct thread *__os_self(void);

/* NULL if the kernel's thread is none of the skin's. */
struct thread *__os_thread_of(hirtos_thread_t handle);

/* For the console: a thread that has no name goes by its function's. */
static inline const char *__os_label(const struct thread *thread)
{
    return thread->record.name != NULL ? thread->record.name : HIRTOS_NAME_OF(thread->func);
}

/* Whether the kernel has a live thread for it. */
bool __os_is_alive(const struct thread *thread);

/* A thread of RTX5's own, which takes no stack and no place in the kernel until it is launched. */
struct thread *__os_system_thread(const char *name, osPriority_t priority, uint32_t stack_size, uint8_t safety_class);
bool __os_launch(struct thread *thread, osThreadFunc_t func, void *stack_mem);

/* The calls of the same names, once the caller has been admitted. */
osStatus_t __os_suspend(struct thread *thread);
osStatus_t __os_resume(struct thread *thread);
osStatus_t __os_terminate(struct thread *thread);

/* From kernel.c. */
extern struct thread *__os_idle_thread;
extern struct thread *__os_timer_thread;

/* From mutex.c: keeps locked those mutexes of an ending thread that are not robust. */
void __os_orphan_mutexes(struct thread *owner);

#endif
