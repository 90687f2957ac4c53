/*
 * A guest of "hirtos-emu benchmark --overheads", for rv32-virt and QEMU's virt. Four threads in user mode yield to each
 * other. Each has a small block of data and a small stack, all within one page, so every switch moves two PMP regions.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define SWITCHES 500000
#define THREADS 4
#define USER_CALL 8
#define STACK_BYTES 512
#define BLOCK_WORDS 64
#define CODE_BYTES 0x10000

#define WRITE_CSR(csr, value) __asm__ volatile("csrw " #csr ", %0" : : "r"(value) : "memory")
#define NAPOT(start, bytes) (((uintptr_t)(start) + (bytes) / 2 - 1) >> 2)

/* The configuration of entry 0, to read and execute, and of the next two, to read and write. */
#define RIGHTS 0x1B1B1D

static struct {
    uint8_t stacks[THREADS][STACK_BYTES];
    uint32_t blocks[THREADS][BLOCK_WORDS];
} own __attribute__((aligned(4096)));

/* The program counter, and then x1 to x31. */
static uint32_t contexts[THREADS][32];

void trap(void);
_Noreturn void resume(uint32_t *context);
uint32_t *next(uint32_t cause);

#define EACH_BUT_A0(access) \
    ".irp n,1,2,3,4,5,6,7,8,9,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n" \
    access " x\\n, 4*\\n(a0)\n .endr\n"

__asm__(".balign 4\n"
        "trap: csrrw a0, mscratch, a0\n" EACH_BUT_A0("sw")
        "csrr t0, mscratch\n sw t0, 40(a0)\n"
        "csrr t0, mepc\n addi t0, t0, 4\n sw t0, 0(a0)\n"
        "la sp, __stack\n csrr a0, mcause\n call next\n"
        "resume: csrw mscratch, a0\n lw t0, 0(a0)\n csrw mepc, t0\n" EACH_BUT_A0("lw")
        "lw a0, 40(a0)\n mret\n");

static void thread(uint32_t *block, uint32_t value)
{
    for (;;) {
        volatile uint32_t local[8];
        for (unsigned i = 0; i < 64; i++) {
            value = value * 1664525 + 1013904223;
            local[i % 8] = block[value >> 26] += value;
        }
        value ^= local[value % 8];
        __asm__ volatile("ecall" : : : "memory");
    }
}

static _Noreturn void finish(uint32_t cause)
{
    uint32_t sum = 0;
    for (unsigned i = 0; i < THREADS * BLOCK_WORDS; i++) {
        sum = sum * 31 + own.blocks[i / BLOCK_WORDS][i % BLOCK_WORDS];
    }
    printf("%08lx\n", sum);
    exit(cause == USER_CALL ? EXIT_SUCCESS : EXIT_FAILURE);
}

uint32_t *next(uint32_t cause)
{
    static unsigned switches;
    if (cause != USER_CALL || switches++ == SWITCHES) {
        finish(cause);
    }
    unsigned current = switches % THREADS;
    WRITE_CSR(pmpaddr1, NAPOT(own.stacks[current], STACK_BYTES));
    WRITE_CSR(pmpaddr2, NAPOT(own.blocks[current], sizeof own.blocks[0]));
    /* QEMU 7.2 flushes its TLB when this is written, and not for an address alone. */
    WRITE_CSR(pmpcfg0, RIGHTS);
    return contexts[current];
}

int main(void)
{
    for (unsigned i = 0; i < THREADS; i++) {
        __asm__("mv %0, gp\n mv %1, tp" : "=r"(contexts[i][3]), "=r"(contexts[i][4]));
        contexts[i][0] = (uintptr_t)thread;
        contexts[i][2] = (uintptr_t)own.stacks[i] + STACK_BYTES;
        contexts[i][10] = (uintptr_t)own.blocks[i];
        contexts[i][11] = i;
    }
    WRITE_CSR(mtvec, trap);
    WRITE_CSR(pmpaddr0, NAPOT(0x80000000u, CODE_BYTES));
    WRITE_CSR(mstatus, 0);
    resume(next(USER_CALL));
}
