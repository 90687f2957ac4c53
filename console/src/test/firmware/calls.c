/* Stops under a stack of every kind of call. The tests find each line by its mark. */
#define REAL __attribute__((noipa))

void through_assembly(void (*function)(void));
void system_call(void);
void handler(void);

volatile int sink;
void (*volatile wild)(void);

REAL static void leaf(int n)
{
    if (n == 3) {
        __builtin_trap(); /* [leaf] */
    }
}

static inline __attribute__((always_inline)) void inlined(int n)
{
    leaf(n + 1); /* [inlined] */
    sink++;
}

REAL static void large(int n)
{
    volatile char bytes[2500];
    bytes[n] = 2;
    inlined(bytes[n]); /* [large] */
    sink++;
}

REAL static void jumps(int n)
{
    large(n + 1); /* [jumps] */
}

REAL static void grows(int n)
{
    volatile char *bytes = __builtin_alloca(n);
    bytes[0] = 1;
    jumps(bytes[0]); /* [grows] */
    sink++;
}

REAL static void called_back(void)
{
    grows(40 + sink); /* [called_back] */
    sink++;
}

void handler(void)
{
    leaf(3); /* [handler] */
    sink++;
}

REAL static void interrupted(void)
{
    system_call(); /* [interrupted] */
    sink++;
}

int main(void)
{
    if (CASE == 1) {
        interrupted(); /* [exception] */
    } else if (CASE == 2) {
        wild = (void (*)(void))0xF0000000;
        wild(); /* [wild] */
    }
    through_assembly(called_back); /* [main] */
    return sink;
}
