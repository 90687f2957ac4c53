/* Start-up code with no frame information, a routine with a frame of its own, and a handler for system calls. */
    .text
    .global _start, through_assembly, system_call
    .type through_assembly, %function
    .type system_call, %function
#ifdef __riscv
_start:
    .option push
    .option norelax
    la gp, __global_pointer$
    .option pop
    la sp, stack_top
    call main
1:  j 1b

through_assembly:
    addi sp, sp, -32
    sw ra, 20(sp)
    sw s0, 4(sp)
    li s0, 0
    jalr a0
    lw s0, 4(sp)
    lw ra, 20(sp)
    addi sp, sp, 32
    ret
    .size through_assembly, . - through_assembly

system_call:
    la t0, vector
    csrw mtvec, t0
    ecall
    ret
    .size system_call, . - system_call

    .balign 4
vector:
    addi sp, sp, -16
    sw ra, 0(sp)
    csrw mtvec, zero
    call handler
    mret
#else
    .syntax unified
    .arm
    .type _start, %function
_start:
    ldr sp, =stack_top
    mov r0, #0x33ff
    mcr p15, 4, r0, c1, c1, 2 /* HCPTR: allow floating point */
    mov r0, #0x40000000
    vmsr fpexc, r0
    bl main
1:  b 1b

through_assembly:
    push {r4, r7, r11, lr}
    sub sp, sp, #8
    mov r7, #0
    mov r11, #0
    blx r0
    add sp, sp, #8
    pop {r4, r7, r11, pc}
    .size through_assembly, . - through_assembly

system_call:
    ldr r0, =vectors
    mcr p15, 4, r0, c12, c0, 0 /* HVBAR */
    isb
    hvc #0
    bx lr
    .size system_call, . - system_call

    .balign 32
vectors:
    b .
    b .
    b vector
    b .
    b .
vector:
    push {r0, lr}
    bl handler
    eret
#endif

    .bss
    .balign 16
    .space 8192
stack_top:
