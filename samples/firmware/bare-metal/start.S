/* Reset and the trap vectors. Hart 0 runs main, and any others sleep. */
    .file "samples/firmware/bare-metal/start.S"

    .section .text.reset, "ax", @progbits
    .global _start
    .type _start, @function
_start:
    csrr t0, mhartid
    bnez t0, sleep
    la sp, stack_top
    la t0, vectors + 1              /* mode 1: vectored */
    csrw mtvec, t0
    la t0, bss_start
    la t1, bss_end
clear:
    bgeu t0, t1, cleared
    sw zero, (t0)
    addi t0, t0, 4
    j clear
cleared:
    call main
sleep:
    wfi
    j sleep
    .size _start, . - _start

/* Exceptions go to entry 0, and interrupt n to entry n. Each entry is four bytes, so none may be compressed. */
    .balign 64
    .option norvc
vectors:
    .rept 7
    j unexpected_trap
    .endr
    j timer_interrupt
    .rept 4
    j unexpected_trap
    .endr
