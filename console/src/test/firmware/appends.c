/* Appends a byte to a host file by semihosting, and then reads the file's length and its first byte. RISC-V only. */
enum { OPEN = 1, WRITE = 5, READ = 6, LENGTH = 12, READ_MODE = 0, APPEND_MODE = 8 };

#ifndef NAME
#define NAME "log"
#endif

volatile int length;
char first;

__attribute__((noipa)) static int semihost(int operation, int a, int b, int c)
{
    volatile int block[] = {a, b, c};
    register int a0 __asm__("a0") = operation;
    register volatile int *a1 __asm__("a1") = block;
    __asm__ volatile(".balign 16\n.option push\n.option norvc\nslli x0, x0, 0x1f\nebreak\nsrai x0, x0, 7\n.option pop"
                     : "+r"(a0)
                     : "r"(a1)
                     : "memory");
    return a0;
}

int main(void)
{
    int log = semihost(OPEN, (int)NAME, APPEND_MODE, 3);
    semihost(WRITE, log, (int)"x", 1);
    length = semihost(LENGTH, log, 0, 0);
    semihost(READ, semihost(OPEN, (int)NAME, READ_MODE, 3), (int)&first, 1);
    __builtin_trap();
}

/* start.S refers to it. */
void handler(void) {}
