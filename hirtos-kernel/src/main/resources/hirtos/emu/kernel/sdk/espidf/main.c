/* For an application that starts at app_main, as ESP-IDF's do: in a task, which ends when that returns. */
#include "include/freertos/FreeRTOS.h"

#define MAIN_TASK_DEPTH 1024
#define MAIN_TASK_PRIORITY 1

void app_main(void);

static void run(void *unused)
{
    (void)unused;
    app_main();
}

__attribute__((weak)) int main(void)
{
    xTaskCreate(run, "main", MAIN_TASK_DEPTH, NULL, MAIN_TASK_PRIORITY, NULL);
    vTaskStartScheduler();
    return 0;
}
