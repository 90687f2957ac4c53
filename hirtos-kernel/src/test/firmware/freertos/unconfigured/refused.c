#include "FreeRTOS.h"
#include "task.h"
#include "timers.h"

extern void *pxCurrentTCB;

int main(void)
{
    vTaskCoreAffinitySet(NULL, 1);
    return xTimerCreate("timer", 1, pdFALSE, NULL, NULL) == NULL;
}
