/* Start-up code and vectors for a partition of 64 KiB. A test writes its case's name and arguments into the header. */
    .syntax unified
    .arm
    .section .text.start, "ax"
    .global _start, case_name, arguments, vectors, chaos, first_state
    .hidden case_name, arguments, vectors, chaos, first_state
_start:
    b reset
case_name:
    .space 28
arguments:
    .space 32

vectors:
    b .
    b undefined
    b .
    b .
    b data_abort
    b .
    b irq
    b .

undefined:
    mov r0, #0
    b 1f
data_abort:
    mrc p15, 0, r0, c6, c0, 0
1:  b on_exception

irq:
    sub lr, lr, #4
    push {r0-r3, r12, lr}
    bl on_irq
    ldm sp!, {r0-r3, r12, pc}^

/* The OR of all the general registers, and the CPSR, as the partition found them. */
first_state:
    .space 8

reset:
    .irp r, r1, r2, r3, r4, r5, r6, r7, r8, r9, r10, r11, r12, sp, lr
    orr r0, r0, \r
    .endr
    .irp r, r8_fiq, r12_fiq, sp_fiq, lr_fiq, sp_irq, lr_irq, spsr_irq, sp_abt, lr_abt, sp_und, spsr_und, sp_usr, lr_usr
    mrs r1, \r
    orr r0, r0, r1
    .endr
    mrs r1, cpsr
    adr r2, first_state
    stm r2, {r0, r1}

    adr r0, _start
    add sp, r0, #0x10000
    add r1, r0, #0xF000
    msr sp_irq, r1
    msr sp_abt, r1
    msr sp_und, r1
    b run_case

/*
 * Runs blocks of 16 instructions, one after another, and then spins. The first argument is their address, the second
 * that of a count that outlives a reboot, and the third their number. Any exception starts the next block.
 */
    .balign 32
chaos_vectors:
    .rept 8
    b chaos
    .endr
chaos:
    adr r0, chaos_vectors
    mcr p15, 0, r0, c12, c0, 0
    adr r0, arguments
    ldm r0, {r0-r2}
    ldr r3, [r1]
    cmp r3, r2
    bhs .
    add r0, r0, r3, lsl #6
    add r3, r3, #1
    str r3, [r1]
    adr r1, block
    ldm r0!, {r4-r11}
    stm r1!, {r4-r11}
    ldm r0, {r4-r11}
    stm r1, {r4-r11}
    adr r0, _start
    add r0, r0, #0x8000
    .irp r, r1, r2, r3, r4, r5, r6, sp, lr
    mov \r, r0
    .endr
    isb
block:
    .space 64
    b chaos
