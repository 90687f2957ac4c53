/*
 * What GCC calls for a C11 atomic that is not an integer, on any processor. The C library's lock spans the cores, and
 * the arguments that give a memory order are left unread.
 */
#include "../runtime/runtime.h"

#include <fenv.h>
#include <string.h>
#include <sys/lock.h>

static void copy(size_t bytes, void *to, const void *from)
{
    __LIBC_LOCK();
    memcpy(to, from, bytes);
    __LIBC_UNLOCK();
}

BUILT_IN(void, __atomic_load, (size_t bytes, const void *at, void *result))
{
    copy(bytes, result, at);
}

BUILT_IN(void, __atomic_store, (size_t bytes, void *at, const void *value))
{
    copy(bytes, at, value);
}

/* The value and the result may be the same object. */
BUILT_IN(void, __atomic_exchange, (size_t bytes, char *at, const char *value, char *result))
{
    __LIBC_LOCK();
    for (size_t i = 0; i < bytes; i++) {
        char old = at[i];
        at[i] = value[i];
        result[i] = old;
    }
    __LIBC_UNLOCK();
}

BUILT_IN(bool, __atomic_compare_exchange, (size_t bytes, void *at, void *expected, const void *desired))
{
    __LIBC_LOCK();
    bool same = memcmp(at, expected, bytes) == 0;
    memcpy(same ? at : expected, same ? desired : at, bytes);
    __LIBC_UNLOCK();
    return same;
}

/* The compiler has answered for the sizes that the processor does itself. The kernel does up to a word in one step. */
BUILT_IN(bool, __atomic_is_lock_free, (size_t bytes, const void *at))
{
    return (bytes == 1 || bytes == 2 || bytes == 4) && (uintptr_t)at % bytes == 0;
}

/* Ends a compound assignment to an atomic float, whose exceptions were held back until it took effect. */
BUILT_IN(void, __atomic_feraiseexcept, (int status))
{
    feraiseexcept(status & FE_ALL_EXCEPT);
}
