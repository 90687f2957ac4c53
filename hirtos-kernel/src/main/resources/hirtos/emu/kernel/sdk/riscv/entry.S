/* Where main begins on RISC-V. The kernel takes every trap, so there is no vector table. */
    .file "entry.S"

.macro function name, section
    .section \section, "ax", @progbits
    .global \name
    .type \name, @function
\name:
.endm

/* Every hart starts here, in machine mode. */
function _start, .text.hirtos.reset
    /* Without norelax the linker would make this load relative to gp itself. Threads get their gp from main. */
    .option push
    .option norelax
    la gp, __global_pointer$
    .option pop
    csrr a0, mhartid
    lui t0, %hi(__hirtos_main_stacks_bytes)
    addi t0, t0, %lo(__hirtos_main_stacks_bytes)
    addi t1, a0, 1
    mul t0, t0, t1
    la sp, __hirtos_main_stacks
    add sp, sp, t0
    tail __hirtos_start_main
    .size _start, . - _start

/* The idle thread. It needs no stack. */
function __hirtos_idle, .text.hirtos.idle
    wfi
    j __hirtos_idle
    .size __hirtos_idle, . - __hirtos_idle
