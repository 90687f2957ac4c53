/* Where main and threads begin on RISC-V. The kernel takes every trap, so there is no vector table. */
    .file "entry.S"

.macro function name, section
    .section \section, "ax", @progbits
    .global \name
    .type \name, @function
\name:
.endm

/* Without norelax the linker would make this load relative to gp itself. */
.macro load_global_pointer
    .option push
    .option norelax
    la gp, __global_pointer$
    .option pop
.endm

/* Every hart starts here, in machine mode. */
function _start, .text.hirtos.reset
    load_global_pointer
    csrr a0, mhartid
    lui t0, %hi(__hirtos_main_stacks_bytes)
    addi t0, t0, %lo(__hirtos_main_stacks_bytes)
    addi t1, a0, 1
    mul t0, t0, t1
    la sp, __hirtos_main_stacks
    add sp, sp, t0
    tail __hirtos_start_main
    .size _start, . - _start

/* The kernel starts a thread here, with its entry in a0, its argument in a1 and sp at the top of its stack. */
function __hirtos_thread_entry, .text.hirtos.thread_entry
    load_global_pointer
    tail __hirtos_start_thread
    .size __hirtos_thread_entry, . - __hirtos_thread_entry

/* The idle thread. It needs no stack. */
function __hirtos_idle, .text.hirtos.idle
    wfi
    j __hirtos_idle
    .size __hirtos_idle, . - __hirtos_idle
