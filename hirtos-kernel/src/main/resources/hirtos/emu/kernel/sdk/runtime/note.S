/*
 * The ELF note that tells the emulator to run the image under HiRTOS, and the stacks that it describes. This file is
 * assembled with the application's own options, so -D sets any of the values below. It is the same on every processor.
 */
#include <hirtos_board.h>

#define ABI_VERSION 1
#define NOTE_TYPE 1
#define BOARD_NAME_BYTES 32
#define GUARD_BYTES 64

#ifndef HIRTOS_CORES
#define HIRTOS_CORES 1
#endif
#ifndef HIRTOS_MAX_THREADS
#define HIRTOS_MAX_THREADS 32
#endif
#ifndef HIRTOS_MAX_MUTEXES
#define HIRTOS_MAX_MUTEXES 16
#endif
#ifndef HIRTOS_MAX_CONDVARS
#define HIRTOS_MAX_CONDVARS 48
#endif
#ifndef HIRTOS_MAX_TIMERS
#define HIRTOS_MAX_TIMERS 64
#endif
#ifndef HIRTOS_TICK_US
#define HIRTOS_TICK_US HIRTOS_BOARD_TICK_US
#endif
#ifndef HIRTOS_SLICE_TICKS
#define HIRTOS_SLICE_TICKS 2
#endif
#ifndef HIRTOS_WHEEL_SPOKES
#define HIRTOS_WHEEL_SPOKES 32
#endif
#ifndef HIRTOS_MAIN_STACK_BYTES
#define HIRTOS_MAIN_STACK_BYTES HIRTOS_BOARD_MAIN_STACK_BYTES
#endif
#ifndef HIRTOS_TICK_STACK_BYTES
#define HIRTOS_TICK_STACK_BYTES 4096
#endif
#ifndef HIRTOS_CLOSE_GLOBALS
#define HIRTOS_CLOSE_GLOBALS 0
#endif

    .file "note.S"

/* One stack for each core that the board can have, since `run --cores` may ask for more than the image records. */
.macro stacks name, bytes:vararg
    .global \name, \name\()_bytes
    .set \name\()_bytes, ((\bytes) + 63) & ~63
\name:
    .space \name\()_bytes * HIRTOS_BOARD_MAX_CORES
.endm

    .section .bss.hirtos.system_stacks, "aw", %nobits
    .balign 64
    .space GUARD_BYTES
    stacks __hirtos_main_stacks, (HIRTOS_MAIN_STACK_BYTES)
    stacks __hirtos_tick_stacks, (HIRTOS_TICK_STACK_BYTES)
    .global __hirtos_max_cores
    .set __hirtos_max_cores, HIRTOS_BOARD_MAX_CORES

    .section .note.hirtos, "a", %note
    .balign 4
    .long .Lowner_end - .Lowner, .Lend - .Ldescription, NOTE_TYPE
.Lowner:
    .asciz "HiRTOS"
.Lowner_end:
    .balign 4
.Ldescription:
    .long ABI_VERSION
.Lboard:
    .asciz HIRTOS_BOARD_NAME
    .space BOARD_NAME_BYTES - (. - .Lboard)

    /* Pairs of a tag and its value. A tag never changes its meaning, and one that is added later has a default. */
    .long 0x01, HIRTOS_CORES
    .long 0x02, HIRTOS_BOARD_MAX_CORES

    .long 0x10, HIRTOS_MAX_THREADS
    .long 0x11, HIRTOS_MAX_MUTEXES
    .long 0x12, HIRTOS_MAX_CONDVARS
    .long 0x13, HIRTOS_MAX_TIMERS
    .long 0x14, HIRTOS_TICK_US
    .long 0x15, HIRTOS_SLICE_TICKS
    .long 0x16, HIRTOS_WHEEL_SPOKES

    .long 0x20, __hirtos_code_start
    .long 0x21, __hirtos_code_end
    .long 0x22, __hirtos_constants_start
    .long 0x23, __hirtos_constants_end
    .long 0x24, __hirtos_stacks_start
    .long 0x25, __hirtos_stacks_end
    .long 0x26, __hirtos_data_start
    .long 0x27, __hirtos_data_end
#if HIRTOS_CLOSE_GLOBALS
    .long 0x28, __hirtos_library_data_start
#else
    .long 0x28, __hirtos_data_start
#endif

    .long 0x30, __hirtos_main_stacks
    .long 0x31, __hirtos_main_stacks_bytes
    .long 0x32, __hirtos_tick_stacks
    .long 0x33, __hirtos_tick_stacks_whole_bytes

    .long 0x40, __hirtos_start_thread
    .long 0x41, __hirtos_idle
    .long 0x42, __hirtos_tick_thread
    .long 0x43, __hirtos_start_handler
    .long 0x44, __hirtos_start_fault_handler
.Lend:
