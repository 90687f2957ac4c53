/* clock counts microseconds on every board, as POSIX has it. The C library would say hundredths of a second on Arm. */
#pragma GCC system_header

#include_next <machine/time.h>

#undef _CLOCKS_PER_SEC_
#define _CLOCKS_PER_SEC_ 1000000
