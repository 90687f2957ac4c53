/* For stepping by line. The tests find each line by its mark. */
#define REAL __attribute__((noipa))

volatile int total;
volatile int other;

REAL static int factorial(int n)
{
    if (n < 2) { /* [test] */
        return 1;
    }
    int rest = factorial(n - 1); /* [recurse] */
    total = rest;                /* [after] */
    return n * rest;
}

static inline __attribute__((always_inline)) void bump(void)
{
    other += 1; /* [bump] */
    other += 2;
}

int main(void)
{
    total = 7;            /* [first] */
    other = factorial(5); /* [call] */
    bump();               /* [inline] */
    total = 9;            /* [last] */
    other = total;        /* [read] */
    __builtin_trap();
}

/* start.S refers to it. */
void handler(void) {}
