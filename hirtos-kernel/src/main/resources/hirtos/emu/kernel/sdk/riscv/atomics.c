/*
 * The calls that GCC makes for C11's atomics and its own __sync built-ins, since RV32IMC has no atomic instructions.
 *
 * GCC turns loads and stores of up to a word into plain ones, so those sizes need a true compare-and-exchange, which
 * the kernel has. Every access to 8 bytes comes here, so the C library's lock is enough for them.
 */
#include "../runtime/runtime.h"

#include <sys/lock.h>

/* Each swap gives the value that it found, which it has replaced if that was the expected one. */
static __attribute__((noinline)) uint32_t swap_in_word(volatile void *at, uint32_t mask, uint32_t expected,
                                                       uint32_t desired)
{
    volatile unsigned *word = (volatile unsigned *)((uintptr_t)at & -sizeof *word);
    unsigned shift = (uintptr_t)at % sizeof *word * 8;
    for (;;) {
        unsigned old = *word;
        uint32_t found = old >> shift & mask;
        if (found != expected || __hirtos_compare_exchange(word, old, old ^ (found ^ desired) << shift)) {
            return found;
        }
    }
}

static __attribute__((noinline)) uint64_t swap_8(volatile uint64_t *at, uint64_t expected, uint64_t desired)
{
    __LIBC_LOCK();
    uint64_t found = *at;
    if (found == expected) {
        *at = desired;
    }
    __LIBC_UNLOCK();
    return found;
}

#define swap_1(at, expected, desired) swap_in_word(at, UINT8_MAX, expected, desired)
#define swap_2(at, expected, desired) swap_in_word(at, UINT16_MAX, expected, desired)
#define swap_4(at, expected, desired) swap_in_word(at, UINT32_MAX, expected, desired)

/* Every operation is sequentially consistent, so the arguments that give a memory order are left unread. */
#define UPDATE(type, size, symbol, expression, result)                                                                 \
    BUILT_IN(type, symbol, (volatile type *at, type value))                                                            \
    {                                                                                                                  \
        type old, new;                                                                                                 \
        do {                                                                                                           \
            old = *at;                                                                                                 \
            new = (expression);                                                                                        \
        } while (swap_##size(at, old, new) != old);                                                                    \
        return result;                                                                                                 \
    }

#define ALIAS(symbol, target) __asm__(".weak " #symbol "\n.set " #symbol ", " #target);

#define OPERATION(type, size, name, expression)                                                                        \
    UPDATE(type, size, __atomic_fetch_##name##_##size, expression, old)                                                \
    UPDATE(type, size, __sync_##name##_and_fetch_##size, expression, new)                                              \
    ALIAS(__sync_fetch_and_##name##_##size, __atomic_fetch_##name##_##size)

#define OPERATIONS(type, size)                                                                                         \
    OPERATION(type, size, add, old + value)                                                                            \
    OPERATION(type, size, sub, old - value)                                                                            \
    OPERATION(type, size, and, old & value)                                                                            \
    OPERATION(type, size, or, old | value)                                                                             \
    OPERATION(type, size, xor, old ^ value)                                                                            \
    OPERATION(type, size, nand, ~(old & value))                                                                        \
    UPDATE(type, size, __atomic_exchange_##size, value, old)                                                           \
    ALIAS(__sync_lock_test_and_set_##size, __atomic_exchange_##size)                                                   \
    BUILT_IN(type, __sync_val_compare_and_swap_##size, (volatile type *at, type expected, type desired))               \
    {                                                                                                                  \
        return swap_##size(at, expected, desired);                                                                     \
    }                                                                                                                  \
    BUILT_IN(bool, __sync_bool_compare_and_swap_##size, (volatile type *at, type expected, type desired))              \
    {                                                                                                                  \
        return swap_##size(at, expected, desired) == expected;                                                         \
    }                                                                                                                  \
    BUILT_IN(bool, __atomic_compare_exchange_##size, (volatile type *at, type *expected, type desired))                \
    {                                                                                                                  \
        type wanted = *expected;                                                                                       \
        *expected = swap_##size(at, wanted, desired);                                                                  \
        return *expected == wanted;                                                                                    \
    }

OPERATIONS(uint8_t, 1)
OPERATIONS(uint16_t, 2)
OPERATIONS(uint32_t, 4)
OPERATIONS(uint64_t, 8)

ALIAS(__atomic_store_8, __atomic_exchange_8)

BUILT_IN(uint64_t, __atomic_load_8, (volatile uint64_t *at))
{
    return swap_8(at, 0, 0);
}
