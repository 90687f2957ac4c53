/*
 * A RISC-V trap handler that passes a function the interrupted frame, and goes on with the one that it returns. A frame
 * holds the program counter in word 0, and register n in word n.
 */
.macro each op
    .irp n, 1,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    \op x\n, 4 * \n(sp)
    .endr
.endm

.macro switching_trap name, function
    .text
    .balign 4
\name:
    addi sp, sp, -128
    each sw
    csrr t0, mepc
    sw t0, (sp)
    mv a0, sp
    call \function
    mv sp, a0
    lw t0, (sp)
    csrw mepc, t0
    each lw
    addi sp, sp, 128
    mret
.endm
