/* Prints a line from flash through code in IRAM, with a word of DRAM as its status: one segment of each kind. */
    .section .rodata
text:
    .asciz "hello from flash\n"

    .data
status:
    .word 7
exit_block:
    .word 0x20026, 0

    .text
    .global _start
_start:
    la a0, text
    call print
    lw t0, status
    la a1, exit_block
    sw t0, 4(a1)
    li a0, 0x20
    .option norvc
    slli zero, zero, 0x1f
    ebreak
    srai zero, zero, 7

    .section .iram.text, "ax"
print:
    li t1, 0x60000000
1:  lbu t0, 0(a0)
    beqz t0, 2f
    sw t0, 0(t1)
    addi a0, a0, 1
    j 1b
2:  ret
