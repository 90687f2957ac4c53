/* Returns a value of each kind that the calling conventions treat differently, and then computes for ever. */
#define REAL __attribute__((noipa))

struct point {
    float x, y;
};

struct large {
    int a, b, c;
};

volatile int untouched[64];

REAL short narrow(void) { return -3; }
REAL long long wide(void) { return -5000000000; }
REAL double real(void) { return 2.5; }
REAL struct point point(void) { return (struct point){1.5f, -2}; }
REAL struct large large(int n) { return (struct large){n, n, n}; }

REAL void spin(unsigned value)
{
    __asm__ volatile("nop");
    for (;;) {
        value = value * 5 + 1; /* [loop] */
        __asm__ volatile("" : "+r"(value));
    }
}

int main(void)
{
    narrow();
    wide();
    real();
    point();
    large(1);
    spin(1);
    return 0;
}

/* start.S refers to it. */
void handler(void) {}
