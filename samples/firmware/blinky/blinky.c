/*
 * A thread blinks the LED on pin 8 for three seconds. Each press of the button, which pulls pin 9 low, interrupts and
 * changes the rate between slow and fast.
 */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

#define US_PER_MS 1000u
#define SLOW_MS 500u
#define FAST_MS 100u
#define RUN_MS 3000u

#define BUTTON_PIN 9
#define BUTTON_PRIORITY 3

#define GPIO(offset) (*(volatile uint32_t *)(HIRTOS_GPIO_BASE + (offset)))
#define GPIO_STATUS_CLEAR GPIO(0x4C)
#define GPIO_PIN(pin) GPIO(0x74 + 4 * (pin))
#define ON_FALLING_EDGE (2u << 7)
#define INTERRUPTS_CPU (1u << 13)

static volatile bool fast;

HIRTOS_STACK(stack, 2048);

static unsigned now_ms(void)
{
    return (unsigned)(hirtos_time_us() / US_PER_MS);
}

static void on_button(hirtos_irq_t irq, void *unused)
{
    (void)irq;
    (void)unused;
    GPIO_STATUS_CLEAR = 1u << BUTTON_PIN;
    fast = !fast;
    printf("%4u ms  button: %s\n", now_ms(), fast ? "fast" : "slow");
}

static void blink(void *unused)
{
    (void)unused;
    for (bool on = true; now_ms() < RUN_MS; on = !on) {
        hirtos_debug_set_led(on);
        printf("%4u ms  LED %s\n", now_ms(), on ? "on" : "off");
        hirtos_thread_delay((fast ? FAST_MS : SLOW_MS) * US_PER_MS);
    }
    exit(EXIT_SUCCESS);
}

int main(void)
{
    hirtos_initialize();
    /* After reset the pad is an input with its pull-up on. */
    GPIO_PIN(BUTTON_PIN) = ON_FALLING_EDGE | INTERRUPTS_CPU;
    hirtos_irq_register(HIRTOS_IRQ_GPIO, BUTTON_PRIORITY, on_button, NULL);
    hirtos_irq_enable(HIRTOS_IRQ_GPIO);
    hirtos_thread_create("blink", blink, NULL, 10, stack, sizeof stack);
    hirtos_start_scheduler();
}
