/*
 * Cases for CMSIS-RTOS2. Expected values are those of its specification and, where that leaves a choice, of RTX5.
 * Each case runs in a thread named "test", at osPriorityNormal, from the start of a tick.
 */
#ifndef CMSIS_CASES_H
#define CMSIS_CASES_H

#include "check.h"

#include <hirtos.h>
#include <rtx_os.h>

#define OK(call) CHECK_EQUAL(call, osOK)

/* The case's own safety class. */
#define TEST_CLASS 8u

osThreadId_t spawn_with(osThreadFunc_t func, void *argument, osPriority_t priority, uint32_t attr_bits);

static inline osThreadId_t spawn(osThreadFunc_t func, void *argument, osPriority_t priority)
{
    return spawn_with(func, argument, priority, 0);
}

/* Runs the function as an interrupt handler, and returns when that has. */
void in_handler(void (*function)(void));

/* Keeps the core for that many ticks. */
void compute(uint32_t ticks);

/* Entries for threads and timers. */
void note(void *text);
void sleep_for_ever(void *unused);

#endif
