/* The settings of RTX5 that mean something here: from the application's RTX_Config.h, from -D, or by default. */
#ifndef HIRTOS_CMSIS_SETTINGS_H
#define HIRTOS_CMSIS_SETTINGS_H

#if __has_include("RTX_Config.h")
#include "RTX_Config.h"
#endif

#ifndef OS_TICK_FREQ
#define OS_TICK_FREQ 1000
#endif
#ifndef OS_ROBIN_ENABLE
#define OS_ROBIN_ENABLE 1
#endif
#ifndef OS_ROBIN_TIMEOUT
#define OS_ROBIN_TIMEOUT 5
#endif
#ifndef OS_STACK_SIZE
#define OS_STACK_SIZE 3072
#endif
#ifndef OS_PRIVILEGE_MODE
#define OS_PRIVILEGE_MODE 1
#endif
#ifndef OS_IDLE_THREAD_STACK_SIZE
#define OS_IDLE_THREAD_STACK_SIZE 512
#endif
#ifndef OS_IDLE_THREAD_CLASS
#define OS_IDLE_THREAD_CLASS 0
#endif
#ifndef OS_TIMER_THREAD_PRIO
#define OS_TIMER_THREAD_PRIO 40
#endif
#ifndef OS_TIMER_THREAD_STACK_SIZE
#define OS_TIMER_THREAD_STACK_SIZE 512
#endif
#ifndef OS_TIMER_THREAD_CLASS
#define OS_TIMER_THREAD_CLASS 0
#endif

#if OS_TICK_FREQ < 1 || OS_TICK_FREQ > 100000 || 1000000 % OS_TICK_FREQ != 0
#error "not supported on HiRTOS: OS_TICK_FREQ must divide 1000000, and be at most 100000"
#endif
#if OS_IDLE_THREAD_ZONE != 0 || OS_TIMER_THREAD_ZONE != 0
#error "not supported on HiRTOS: MPU zones; OS_IDLE_THREAD_ZONE and OS_TIMER_THREAD_ZONE must be 0"
#endif
#if OS_IDLE_THREAD_TZ_MOD_ID != 0 || OS_TIMER_THREAD_TZ_MOD_ID != 0
#error "not supported on HiRTOS: TrustZone; OS_IDLE_THREAD_TZ_MOD_ID and OS_TIMER_THREAD_TZ_MOD_ID must be 0"
#endif

#define MICROS_PER_SECOND 1000000u
#define SLICE_TICKS ((OS_ROBIN_ENABLE) ? (OS_ROBIN_TIMEOUT) : 0)

#endif
