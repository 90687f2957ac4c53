/*
 * Between the FreeRTOS and CMSIS-RTOS2 skins. In an application that has both, each thread is also a task and each of
 * its tasks a thread, and the handle is the id. Either side refers to the other's functions weakly.
 */
#ifndef HIRTOS_FREERTOS_THREADS_H
#define HIRTOS_FREERTOS_THREADS_H

#include <hirtos_skin.h>

/* A record for the plan, from hirtos_allocate, or NULL. The plan's argument is the id. It sets the slice and the release. */
hirtos_task_t *__freertos_adopt(hirtos_task_plan_t *plan);

void __freertos_note_priority(hirtos_task_t *task, unsigned priority);

/* NULL if the task is no thread. */
void *__freertos_id(hirtos_task_t *task);

/* Makes a thread of a task that has not run yet. Gives its id, or NULL if osThreadNew would have failed. */
void *__os_adopt(hirtos_task_t *task, const char *name, uint32_t stack_bytes);

/* Ends a thread, whoever asks. */
void __os_end(void *id);

/* The scheduler is about to start. */
void __os_start(void);

#endif
