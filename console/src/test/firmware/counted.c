/* Has loops, branches, recursion and dead code, and needs no library: it also builds for the host, under gcov. */
volatile int sink;

static int fibonacci(int n) {
    if (n < 2) /* [recursion] */
        return n;
    return fibonacci(n - 1) + fibonacci(n - 2);
}

int never(int n) {
    if (n > 3) /* [dead] */
        sink = n;
    return n;
}

static void classify(int n) {
    switch (n % 4) {
    case 0:
        sink += 1;
        break;
    case 1:
        sink += 2;
        break;
    default:
        sink += 3;
    }
    if (n > 2 && n < 7)
        sink++;
    else
        sink--;
}

void handler(void) {
    sink = 0;
}

int main(void) {
    for (int i = 0; i < 10; i++) {
        if (i == 8)
            continue;
        classify(i);
    }
    int left = 5;
    while (left > 0)
        left--;
    do {
        left += 2;
    } while (left < 7);
    sink = fibonacci(10);
    if (sink < 0)
        never(sink);
    return 0;
}
