#error "not supported on HiRTOS: os_tick.h, since the kernel owns the tick; use osKernelGetSysTimerCount"
