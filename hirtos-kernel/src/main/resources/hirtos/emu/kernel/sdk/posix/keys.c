/* What each thread has of its own, and destroys when it ends: the values of keys, and C++'s thread_local objects. */
#include "posix.h"

#include <stdlib.h>
#include <string.h>

/* A key's generation is odd while it is in use. A value that was set in an earlier one counts as NULL. */
LIBRARY_DATA static struct key {
    uint32_t generation;
    void (*destructor)(void *);
} keys[PTHREAD_KEYS_MAX];

static _Thread_local struct value {
    uint32_t generation;
    void *value;
} *values;
static _Thread_local unsigned value_count;

/* The destructors of C++'s thread_local objects, the newest first. */
static _Thread_local struct hirtos_cleanup *objects;

static bool exists(pthread_key_t key)
{
    return key < PTHREAD_KEYS_MAX && keys[key].generation % 2 != 0;
}

/* Keys are shared by all cores. */
int pthread_key_create(pthread_key_t *key, void (*destructor)(void *))
{
    for (pthread_key_t each = 0; each < PTHREAD_KEYS_MAX; each++) {
        uint32_t unused = keys[each].generation & ~1u;
        if (keys[each].generation == unused
            && __sync_bool_compare_and_swap(&keys[each].generation, unused, unused + 1)) {
            keys[each].destructor = destructor;
            *key = each;
            return 0;
        }
    }
    return EAGAIN;
}

int pthread_key_delete(pthread_key_t key)
{
    HIRTOS_CRITICAL_SECTION();
    return exists(key) ? (keys[key].generation++, 0) : EINVAL;
}

void *pthread_getspecific(pthread_key_t key)
{
    return key < value_count && values[key].generation == keys[key].generation ? values[key].value : NULL;
}

int pthread_setspecific(pthread_key_t key, const void *value)
{
    if (!exists(key)) {
        return EINVAL;
    }
    if (key >= value_count) {
        struct value *more = realloc(values, (key + 1) * sizeof *values);
        if (more == NULL) {
            return ENOMEM;
        }
        memset(more + value_count, 0, (key + 1 - value_count) * sizeof *values);
        values = more;
        value_count = key + 1;
    }
    values[key] = (struct value){keys[key].generation, (void *)value};
    return 0;
}

void __hirtos_posix_swap_keys(void)
{
    LIBRARY_DATA static struct value *spare;
    LIBRARY_DATA static unsigned spare_count;
    struct value *own = values;
    unsigned own_count = value_count;
    values = spare;
    value_count = spare_count;
    spare = own;
    spare_count = own_count;
}

static void end_objects(void)
{
    for (struct hirtos_cleanup *object; (object = objects) != NULL; free(object)) {
        objects = object->outer;
        object->function(object->arg);
    }
}

/* Under its Itanium ABI name. The objects of the thread that calls exit end there. */
REPLACEABLE int __cxa_thread_atexit(void (*destructor)(void *), void *object, void *dso)
{
    LIBRARY_DATA static uint32_t exit_knows;
    (void)dso;
    struct hirtos_cleanup *newest = malloc(sizeof *newest);
    if (newest == NULL || (__sync_bool_compare_and_swap(&exit_knows, false, true) && atexit(end_objects) != 0)) {
        abort();
    }
    *newest = (struct hirtos_cleanup){destructor, object, objects};
    objects = newest;
    return 0;
}

void __hirtos_posix_end_keys(void)
{
    end_objects();
    for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS; round++) {
        for (pthread_key_t key = 0; key < value_count; key++) {
            void *value = pthread_getspecific(key);
            void (*destructor)(void *) = keys[key].destructor;
            if (value != NULL && destructor != NULL) {
                values[key].value = NULL;
                destructor(value);
            }
        }
    }
    free(values);
    values = NULL;
    value_count = 0;
}
