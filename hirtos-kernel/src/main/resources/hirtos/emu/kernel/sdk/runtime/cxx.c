/* What C++ needs at run time, under its Itanium ABI names. The cross compiler may come without a C++ library. */
#include "runtime.h"

#include <stdio.h>
#include <stdlib.h>

/* The compiler itself tests the first byte of a local static's guard word, and calls here while that byte is 0. */
enum { UNINITIALIZED = 0, INITIALIZED = 1, INITIALIZING = 0x100 };

REPLACEABLE void *__dso_handle;

static _Noreturn void fail(const char *message)
{
    fputs(message, stderr);
    abort();
}

REPLACEABLE int __cxa_guard_acquire(volatile unsigned *guard)
{
    while (!__hirtos_compare_exchange(guard, UNINITIALIZED, INITIALIZING)) {
        if (*guard == INITIALIZED) {
            return false;
        }
        __hirtos_pause();
    }
    return true;
}

REPLACEABLE void __cxa_guard_release(volatile unsigned *guard)
{
    *guard = INITIALIZED;
}

REPLACEABLE void __cxa_pure_virtual(void)
{
    fail("pure virtual function called\n");
}

/*
 * Without this, any mention of free would bring in picolibc's malloc for the sake of its list, and that would clash with
 * the malloc of an application that has no free of its own.
 */
REPLACEABLE void *__malloc_free_list;

/* operator new(size_t). The other forms go through this one and the next, so replacing those two replaces all. */
REPLACEABLE void *_Znwj(size_t bytes)
{
    void *object = malloc(bytes == 0 ? 1 : bytes);
    if (object == NULL) {
        fail("operator new: out of memory\n");
    }
    return object;
}

/* operator delete(void *) */
REPLACEABLE void _ZdlPv(void *object)
{
    free(object);
}

/* operator new[](size_t) */
REPLACEABLE void *_Znaj(size_t bytes)
{
    return _Znwj(bytes);
}

/* operator delete[](void *) */
REPLACEABLE void _ZdaPv(void *array)
{
    _ZdlPv(array);
}

/* operator delete(void *, size_t) */
REPLACEABLE void _ZdlPvj(void *object, size_t bytes)
{
    (void)bytes;
    _ZdlPv(object);
}

/* operator delete[](void *, size_t) */
REPLACEABLE void _ZdaPvj(void *array, size_t bytes)
{
    (void)bytes;
    _ZdaPv(array);
}

#ifdef __ARM_EABI__
extern int __cxa_atexit(void (*destructor)(void *), void *object, void *dso);

REPLACEABLE int __aeabi_atexit(void *object, void (*destructor)(void *), void *dso)
{
    return __cxa_atexit(destructor, object, dso);
}
#endif
