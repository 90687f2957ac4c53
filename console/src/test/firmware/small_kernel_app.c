/* Under small_kernel.c: a seeded race, and a correct program that relies on timing. Chosen like those of races.c. */
#include "small_kernel.h"

#include <stdbool.h>

#define FINISHER (*(volatile uint32_t *)0x00100000)
#define ROUNDS 10

char choice[32] = "<the choice goes here>";
static bool mended;
static int checking = ROUNDS, savings;

static void check(bool holds)
{
    if (!holds) FINISHER = 0x33333;
}

static void transfer(void)
{
    take();
    checking--;
    if (!mended) give(), take();
    savings++;
    give();
    vTaskDelay();
}

static void audit(void)
{
    for (;; vTaskDelay()) {
        take();
        check(checking + savings == ROUNDS); /* [audit] */
        give();
    }
}

static void measure_delay(void)
{
    uint32_t before = xTaskGetTickCount();
    vTaskDelay();
    check(xTaskGetTickCount() - before == 2);
}

int main(void)
{
    mended = choice[0] == '+';
    start_beside(audit);
    for (int i = 0; i < ROUNDS; i++) {
        choice[mended] == 'k' ? transfer() /* kernel-call */ : measure_delay();
    }
    FINISHER = 0x5555;
    return 0;
}
