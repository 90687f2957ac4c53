/* For the CMSIS-RTOS2 skin. In an application that has both skins, each thread is also a task, whose handle is its id. */
#ifndef HIRTOS_FREERTOS_THREADS_H
#define HIRTOS_FREERTOS_THREADS_H

#include <hirtos_skin.h>

/* A record for the plan, from hirtos_allocate, or NULL. The plan's argument is the id. It sets the slice and the release. */
hirtos_task_t *__freertos_adopt(hirtos_task_plan_t *plan);

void __freertos_note_priority(hirtos_task_t *task, unsigned priority);

#endif
