/* An IT block, whose load faults. Outside one, its 16-bit encodings would set the flags. */
    .syntax unified
    .thumb
    .text
    .global main, handler, conditional
    .type main, %function
    .type handler, %function
main:
    mov r1, #0xf8000000
    cmp r0, r0
    itte eq
conditional:
    addeq r2, #1
    ldreq r3, [r1]
    movne r2, #2
    movs r2, #3
handler:
    b .
    .size main, . - main
