/* A record of who did what on which tick. It is printed at the end, so that printing takes no time from the tasks. */
#ifndef TRANSCRIPT_H
#define TRANSCRIPT_H

#include "FreeRTOS.h"
#include "event_groups.h"
#include "message_buffer.h"
#include "semphr.h"
#include "task.h"
#include "timers.h"

#include "check.h"

void record(const char *what, long value);

/* Records an expression with its value, once it has one. */
#define SHOW(expression) record(#expression, (long)(expression))
#define SAY(text) record(text, 0)

/* Prints the record, and exits. */
_Noreturn void finish(void);

TaskHandle_t spawn(const char *name, TaskFunction_t code, void *parameter, UBaseType_t priority);

/* The tick hook runs it on every tick, and then yields if it says that it woke a task. */
void on_ticks(void (*handler)(BaseType_t *woken));

/* Keeps the core busy until the next tick. */
void spin(void);

/* For a case, which main runs: the body is a task of priority 2, and the run ends with it. */
#define SCENE(name)                                                                                                    \
    static void name##_body(void);                                                                                     \
    CASE(name)                                                                                                         \
    {                                                                                                                  \
        stage(name##_body);                                                                                            \
    }                                                                                                                  \
    static void name##_body(void)

void stage(void (*body)(void));

#endif
