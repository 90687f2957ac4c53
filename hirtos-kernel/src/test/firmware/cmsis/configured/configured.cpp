// An application in C++ with settings of its own and an idle thread.
#include "check.h"

#include <cmsis_os.h>
#include <hirtos.h>

static volatile bool idled;

extern "C" void osRtxIdleThread(void *)
{
    idled = true;
    for (;;) {
        osKernelResume(osKernelSuspend());
    }
}

static void test(void *)
{
    CHECK_EQUAL(osKernelGetTickFreq(), 100);
    CHECK_EQUAL(hirtos_tick_us(), 10000);
    CHECK_EQUAL(osThreadGetStackSize(osThreadGetId()), 2048);
    CHECK(hirtos_is_privileged());
    CHECK(!idled);
    osTimerFunc_t callback = [](void *) { NOTE(osThreadGetPriority(osThreadGetId()) == osPriorityLow ? "t" : "?"); };
    osTimerStart(osTimerNew(callback, osTimerPeriodic, nullptr, nullptr), 30000);
    osDelay(100000);
    CHECK_NOTES("ttt");
    CHECK_EQUAL(osKernelGetTickCount(), 100000);
    CHECK(idled && hirtos_time_us() < 1000000);
    exit(0);
}

int main()
{
    osKernelInitialize();
    osThreadNew(test, nullptr, nullptr);
    return osKernelStart();
}
