/* Threads that come and go. One cannot free the stack that it runs on, so the next caller does that for it. */
#include "library.h"

#include <picotls.h>
#include <stdlib.h>

/* The kernel allows 1024 threads. The rest are left to native ones. */
#define MOST_TASKS 960u

#define MOST_GUARD_BYTES 512u

LIBRARY_DATA static struct core {
    hirtos_task_t *live;
    hirtos_task_t *deleted;
    unsigned count;
} cores[HIRTOS_MAX_CPUS];

static _Thread_local hirtos_task_t *self;
static _Thread_local const void *stack_top;

REPLACEABLE void *hirtos_allocate(size_t bytes)
{
    return malloc(bytes);
}

REPLACEABLE void hirtos_free(void *memory)
{
    free(memory);
}

void hirtos_skin_begin(uint32_t tick_us, unsigned extensions)
{
    __hirtos_one_core = true;
    hirtos_set_tick_us(tick_us);
    hirtos_extend(HIRTOS_DELETABLE_THREADS | HIRTOS_SHARED_STACKS | extensions);
}

static hirtos_task_t **link_to(const hirtos_task_t *task)
{
    hirtos_task_t **link = &cores[__hirtos_cpu].live;
    while (*link != task && *link != NULL) {
        link = &(*link)->next;
    }
    return link;
}

static void run(void *record)
{
    hirtos_task_t *task = self = record;
    stack_top = __builtin_frame_address(0);
    task->entry(task->arg);
    hirtos_task_delete(task);
}

/* The guard takes an eighth of the whole, and aligning its ends takes some more. */
static size_t with_headroom(size_t bytes)
{
    size_t usable = bytes + HIRTOS_STACK_HEADROOM + _tls_size();
    size_t guard = usable / 7 < MOST_GUARD_BYTES ? usable / 7 : MOST_GUARD_BYTES;
    return bytes > SIZE_MAX / 2 ? SIZE_MAX / 2 : usable + guard + HIRTOS_STACK_ALIGNMENT;
}

/* The kernel refuses a stack that lies within another. */
static bool is_on_callers_stack(const void *address)
{
    return address >= __builtin_frame_address(0) && address < stack_top;
}

hirtos_status_t hirtos_task_create(hirtos_task_t *task, const hirtos_task_plan_t *plan)
{
    if (plan->entry == NULL || (plan->stack != NULL && plan->stack_bytes < HIRTOS_MIN_TASK_STACK_BYTES)) {
        return HIRTOS_INVALID;
    }
    hirtos_task_reap();
    hirtos_extend(HIRTOS_DELETABLE_THREADS | HIRTOS_SHARED_STACKS);
    bool given = plan->stack != NULL && !is_on_callers_stack(plan->stack);
    size_t bytes = given ? plan->stack_bytes : with_headroom(plan->stack_bytes);
    void *allocated = given ? NULL : hirtos_allocate(bytes);

    struct core *core = &cores[__hirtos_cpu];
    HIRTOS_CRITICAL_SECTION();
    if ((!given && allocated == NULL) || core->count == MOST_TASKS) {
        hirtos_free(allocated);
        return HIRTOS_NO_MEMORY;
    }
    *task = (hirtos_task_t){.entry = plan->entry, .arg = plan->arg, .release = plan->release, .allocated_stack = allocated};
    task->thread = hirtos_thread_create(plan->name, run, task, plan->priority, allocated != NULL ? allocated : plan->stack, bytes);
    hirtos_thread_set_slice(task->thread, plan->slice_ticks);
    *link_to(NULL) = task;
    core->count++;
    return HIRTOS_OK;
}

void hirtos_task_delete(hirtos_task_t *task)
{
    hirtos_task_reap();
    struct core *core = &cores[__hirtos_cpu];
    hirtos_critical_enter();
    hirtos_task_t **link = link_to(task);
    if (*link != NULL) {
        hirtos_thread_t thread = task->thread;
        task->thread = HIRTOS_NO_THREAD;
        *link = task->next;
        task->next = core->deleted;
        core->deleted = task;
        core->count--;
        hirtos_thread_delete(thread);
        hirtos_task_reap();
    }
    hirtos_critical_exit();
}

/* In one section, or a task that is deleted half-way would take the other's memory with it. */
void hirtos_task_reap(void)
{
    struct core *core = &cores[__hirtos_cpu];
    if (core->deleted == NULL) {
        return;
    }
    HIRTOS_CRITICAL_SECTION();
    for (hirtos_task_t *task; (task = core->deleted) != NULL;) {
        core->deleted = task->next;
        hirtos_free(task->allocated_stack);
        if (task->release != NULL) {
            task->release(task);
        }
    }
}

hirtos_task_t *hirtos_task_self(void)
{
    return self;
}

hirtos_task_t *hirtos_task_of(hirtos_thread_t thread)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_task_t *task = cores[__hirtos_cpu].live;
    while (task != NULL && task->thread != thread) {
        task = task->next;
    }
    return task;
}

hirtos_task_t *hirtos_task_after(const hirtos_task_t *previous)
{
    return previous == NULL ? cores[__hirtos_cpu].live : previous->next;
}

void hirtos_task_suspend(hirtos_task_t *task, hirtos_status_t reason)
{
    HIRTOS_CRITICAL_SECTION();
    if (hirtos_thread_state(task->thread) < HIRTOS_SUSPENDED) {
        hirtos_thread_suspend(task->thread);
        hirtos_thread_wake(task->thread, reason);
    }
}

bool hirtos_task_resume(hirtos_task_t *task)
{
    HIRTOS_CRITICAL_SECTION();
    bool suspended = hirtos_thread_state(task->thread) == HIRTOS_SUSPENDED;
    if (suspended) {
        hirtos_thread_resume(task->thread);
    }
    return suspended;
}
