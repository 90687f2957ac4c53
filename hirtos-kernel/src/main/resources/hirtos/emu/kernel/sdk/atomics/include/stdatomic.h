/* Without atomic instructions, GCC makes a plain load and store of atomic_flag's test-and-set. An exchange is a call. */
#pragma GCC system_header

#include_next <stdatomic.h>

#if defined __riscv && !defined __riscv_atomic && !defined __atomic_test_and_set
#define __atomic_test_and_set(flag, order) (__atomic_exchange_n((volatile unsigned char *)(flag), 1, order) != 0)
#endif
