/* Generated projects include this name for version 2 of the interface too. Version 1 fails the build. */
#ifndef CMSIS_OS_H_
#define CMSIS_OS_H_

#include <cmsis_os2.h>

/* Where the interface lies over FreeRTOS, this header brings that in, and applications use its types for static memory. */
#if __has_include("FreeRTOSConfig.h")
#include <task.h>
#endif

#define osCMSIS 0x20001U

#define HIRTOS_OS_NO_V1_ _Pragma("GCC error \"not supported on HiRTOS: version 1 of CMSIS-RTOS; use the calls of cmsis_os2.h\"")
#define osThreadDef(...) HIRTOS_OS_NO_V1_
#define osTimerDef(...) HIRTOS_OS_NO_V1_
#define osMutexDef(...) HIRTOS_OS_NO_V1_
#define osSemaphoreDef(...) HIRTOS_OS_NO_V1_
#define osPoolDef(...) HIRTOS_OS_NO_V1_
#define osMessageQDef(...) HIRTOS_OS_NO_V1_
#define osMailQDef(...) HIRTOS_OS_NO_V1_
#define osSignalSet HIRTOS_OS_NO_V1_ osSignalSet
#define osSignalClear HIRTOS_OS_NO_V1_ osSignalClear
#define osSignalWait HIRTOS_OS_NO_V1_ osSignalWait

#endif
