/* Many applications include this and use none of it, so only the calls are refused. */
#ifndef CO_ROUTINE_H
#define CO_ROUTINE_H

#include "FreeRTOS.h"

typedef void *CoRoutineHandle_t;
typedef void (*crCOROUTINE_CODE)(CoRoutineHandle_t, UBaseType_t);

#define HIRTOS_FREERTOS_NO_CO_ROUTINES HIRTOS_UNSUPPORTED("co-routines; use tasks")
HIRTOS_FREERTOS_NO_CO_ROUTINES BaseType_t xCoRoutineCreate(crCOROUTINE_CODE, UBaseType_t, UBaseType_t);
HIRTOS_FREERTOS_NO_CO_ROUTINES void vCoRoutineSchedule(void);
HIRTOS_FREERTOS_NO_CO_ROUTINES void crSTART(CoRoutineHandle_t);
HIRTOS_FREERTOS_NO_CO_ROUTINES void crDELAY(CoRoutineHandle_t, TickType_t);
HIRTOS_FREERTOS_NO_CO_ROUTINES void crEND(void), crQUEUE_SEND(void), crQUEUE_RECEIVE(void);
HIRTOS_FREERTOS_NO_CO_ROUTINES void crQUEUE_SEND_FROM_ISR(void), crQUEUE_RECEIVE_FROM_ISR(void);
HIRTOS_FREERTOS_NO_CO_ROUTINES void xQueueCRSend(void), xQueueCRSendFromISR(void);
HIRTOS_FREERTOS_NO_CO_ROUTINES void xQueueCRReceive(void), xQueueCRReceiveFromISR(void);

#endif
