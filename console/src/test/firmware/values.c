/* Variables of every kind, at a stop two calls deep. */
#include <stdbool.h>
#include <stdint.h>

#define REAL __attribute__((noipa))

enum colour { RED, GREEN = 5, BLUE = -2 };
enum flags { READ = 1, WRITE = 2, RUN = 4 };

typedef struct point {
    int x, y;
} point_t;

struct node {
    struct node *next;
    const char *name;
    union {
        uint32_t word;
        uint8_t bytes[4];
    };
};

struct fields {
    unsigned low : 3;
    int middle : 7;
    uint64_t wide : 40;
    bool on : 1;
};

int counter = -3;
uint8_t small = 200;
uint64_t big = 0xFEDCBA9876543210;
float third = 1.0f / 3;
double tiny = 1.5e-7;
enum colour colour = BLUE;
enum flags flags = READ | RUN;
short grid[2][3] = {{1, 2, 3}, {4, 5, -6}};
int sparse[30] = {7, 8};
char text[24] = "hi\n\"";
point_t corners[2] = {{1, 2}, {3, 4}};
struct node last = {0, text, {0x04030201}};
struct node first = {&last, "first", {9}};
struct fields fields = {5, -9, 0x123456789A, true};
static volatile int hidden = 11;
volatile int sink = 13;
volatile double real_sink;
int main(void);
int (*start)(void) = main;

void handler(void);
void handler(void) {}

REAL static int stop(int passed, int64_t wide, point_t point, double real)
{
    static volatile int calls = 40;
    const int constant = 77;
    int doubled = passed * 2;

    calls++;
    {
        volatile int counter = 1000;
        if (counter + hidden) {
#ifdef __riscv
            __asm__ volatile("ebreak" ::: "memory");
#else
            __asm__ volatile("udf #0" ::: "memory");
#endif
        }
    }
    real_sink = real;
    return doubled + constant + (int)(wide >> 7) + point.x * point.y;
}

REAL static int middle(int kept, int consumed, int lost)
{
    sink = consumed + lost; /* [middle] */

    int result = stop(kept + 1, -5000000000, corners[1], 2.5); /* [call] */
    return result + kept;
}

int main(void)
{
    sink = middle(20, 99, sink);
    return 0;
}
