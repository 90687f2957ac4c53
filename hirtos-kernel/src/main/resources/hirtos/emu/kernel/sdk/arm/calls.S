/* Kernel calls on Arm: SVC 0x48 with the number in r12. The kernel reads lr to report the line that made the call. */
    .file "calls.S"
    .syntax unified
    .arm
    .cfi_sections .debug_frame

.macro kernel_call number, name
    .section .text.\name, "ax", %progbits
    .balign 4
    .global \name
    .type \name, %function
\name:
    .cfi_startproc
    mov r12, #\number
    svc #0x48
    bx lr
    .cfi_endproc
    .size \name, . - \name
.endm

#include "../runtime/calls.inc"
