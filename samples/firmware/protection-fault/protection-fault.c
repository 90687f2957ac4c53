/*
 * Built with -DHIRTOS_CLOSE_GLOBALS=1, so a thread reaches global data only through its window. The calibrator asks to
 * write the settings, and may. The display asks only to read them, and its write stops the run with status 125.
 */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

static volatile struct HIRTOS_WINDOW_ALIGNED settings {
    unsigned gain;
} settings = {.gain = 1};

HIRTOS_STACK(stacks[2], 2048);

static void calibrator(void *unused)
{
    (void)unused;
    hirtos_window_t previous = hirtos_data_window_begin(&settings, sizeof settings, HIRTOS_READ_WRITE);
    settings.gain = 42;
    hirtos_data_window_end(previous);
    puts("The calibrator has set the gain");
}

static void display(void *unused)
{
    (void)unused;
    hirtos_data_window_begin(&settings, sizeof settings, HIRTOS_READ_ONLY);
    char *text = malloc(32);
    snprintf(text, 32, "gain %u", settings.gain);
    printf("The display shows %s, and now tries to change it\n", text);
    settings.gain = 0;
    exit(EXIT_FAILURE);
}

int main(void)
{
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    hirtos_thread_create("calibrator", calibrator, NULL, 11, stacks[0], sizeof stacks[0]);
    hirtos_thread_create("display", display, NULL, 10, stacks[1], sizeof stacks[1]);
    hirtos_start_scheduler();
}
