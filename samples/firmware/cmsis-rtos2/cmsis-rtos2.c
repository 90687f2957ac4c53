/*
 * A data logger in plain CMSIS-RTOS2. A timer takes readings into blocks from a pool, and queues them for the logger,
 * alarms first. A slow archiver holds the flash's mutex meanwhile, and inherits the logger's priority.
 */
#include "cmsis_os2.h"

#include <stdio.h>
#include <stdlib.h>

#define READINGS 6u
#define ALARM_CELSIUS 30
#define PERIOD_TICKS 2u
#define ERASE_TICKS 9u

#define ALL_LOGGED 0x1u

struct reading {
    unsigned number;
    int celsius;
};

static osTimerId_t sampler;
static osMemoryPoolId_t blocks;
static osMessageQueueId_t readings;
static osMutexId_t flash;
static osEventFlagsId_t progress;

static void take_reading(void *unused)
{
    static const int sensor[READINGS] = {21, 22, 24, 35, 26, 23};
    static unsigned taken;

    (void)unused;
    struct reading *reading = osMemoryPoolAlloc(blocks, 0);
    if (reading != NULL) {
        *reading = (struct reading){taken, sensor[taken]};
        osMessageQueuePut(readings, &reading, reading->celsius >= ALARM_CELSIUS, 0);
        if (++taken == READINGS) {
            osTimerStop(sampler);
        }
    }
}

static void log_readings(void *unused)
{
    (void)unused;
    for (unsigned logged = 0; logged < READINGS; logged++) {
        struct reading *reading;
        uint8_t alarm;
        osMessageQueueGet(readings, &reading, &alarm, osWaitForever);
        osMutexAcquire(flash, osWaitForever);
        printf("Reading %u: %d C%s\n", reading->number, reading->celsius, alarm ? ", an alarm" : "");
        osMutexRelease(flash);
        osMemoryPoolFree(blocks, reading);
    }
    osEventFlagsSet(progress, ALL_LOGGED);
}

static void archive(void *unused)
{
    (void)unused;
    osMutexAcquire(flash, osWaitForever);
    printf("The archiver erases the flash at priority %d\n", osThreadGetPriority(osThreadGetId()));
    while (osKernelGetTickCount() < ERASE_TICKS) {
    }
    printf("The archiver finishes at priority %d\n", osThreadGetPriority(osThreadGetId()));
    osMutexRelease(flash);

    osEventFlagsWait(progress, ALL_LOGGED, osFlagsWaitAll, osWaitForever);
    printf("All logged, with %u blocks in use\n", (unsigned)osMemoryPoolGetCount(blocks));
    exit(0);
}

int main(void)
{
    osKernelInitialize();
    blocks = osMemoryPoolNew(4, sizeof(struct reading), NULL);
    readings = osMessageQueueNew(4, sizeof(struct reading *), NULL);
    flash = osMutexNew(&(osMutexAttr_t){.name = "flash", .attr_bits = osMutexPrioInherit});
    progress = osEventFlagsNew(NULL);
    sampler = osTimerNew(take_reading, osTimerPeriodic, NULL, NULL);
    osTimerStart(sampler, PERIOD_TICKS);
    osThreadNew(log_readings, NULL, &(osThreadAttr_t){.name = "logger", .priority = osPriorityAboveNormal});
    osThreadNew(archive, NULL, &(osThreadAttr_t){.name = "archiver", .priority = osPriorityLow});
    return osKernelStart();
}
