/* Kernel calls on RISC-V: ECALL with the number in a7. The kernel reads ra to report the line that made the call. */
    .file "calls.S"

.macro kernel_call number, name
    .section .text.\name, "ax", @progbits
    .global \name
    .type \name, @function
\name:
    li a7, \number
    ecall
    ret
    .size \name, . - \name
.endm

#include "../runtime/calls.inc"
