/*
 * A plain FreeRTOS application, with no HiRTOS call. A timer takes readings, a task averages them, and a slow one of low
 * priority shares the bus with it.
 */
#include "FreeRTOS.h"
#include "queue.h"
#include "semphr.h"
#include "task.h"
#include "timers.h"

#include <stdio.h>
#include <stdlib.h>

#define READINGS 8

static QueueHandle_t readings;
static SemaphoreHandle_t bus;
static TaskHandle_t reporter;
static UBaseType_t highest_priority_of_backup;

static void sample(TimerHandle_t timer)
{
    static int reading;
    reading += 10;
    xQueueSend(readings, &reading, 0);
    if (reading == 10 * READINGS) {
        xTimerStop(timer, 0);
    }
}

static void average(void *unused)
{
    (void)unused;
    int sum = 0;
    for (int i = 0, reading; i < READINGS && xQueueReceive(readings, &reading, portMAX_DELAY); i++) {
        xSemaphoreTake(bus, portMAX_DELAY);
        printf("tick %lu: reading %d\n", (unsigned long)xTaskGetTickCount(), reading);
        xSemaphoreGive(bus);
        sum += reading;
    }
    xTaskNotify(reporter, sum / READINGS, eSetValueWithOverwrite);
    vTaskDelete(NULL);
}

static void back_up(void *unused)
{
    (void)unused;
    vTaskDelay(pdMS_TO_TICKS(18));
    xSemaphoreTake(bus, portMAX_DELAY);
    vTaskDelay(pdMS_TO_TICKS(5));
    highest_priority_of_backup = uxTaskPriorityGet(NULL);
    xSemaphoreGive(bus);
    vTaskDelete(NULL);
}

static void report(void *unused)
{
    (void)unused;
    uint32_t mean;
    xTaskNotifyWait(0, 0, &mean, portMAX_DELAY);
    printf("the mean is %lu, and the backup ran at priority %lu\n", (unsigned long)mean, highest_priority_of_backup);
    exit(0);
}

int main(void)
{
    readings = xQueueCreate(4, sizeof(int));
    bus = xSemaphoreCreateMutex();
    xTaskCreate(average, "average", configMINIMAL_STACK_SIZE, NULL, 3, NULL);
    xTaskCreate(report, "report", configMINIMAL_STACK_SIZE, NULL, 2, &reporter);
    xTaskCreate(back_up, "backup", configMINIMAL_STACK_SIZE, NULL, 1, NULL);
    xTimerStart(xTimerCreate("sampler", pdMS_TO_TICKS(10), pdTRUE, NULL, sample), 0);
    vTaskStartScheduler();
    return 1;
}
