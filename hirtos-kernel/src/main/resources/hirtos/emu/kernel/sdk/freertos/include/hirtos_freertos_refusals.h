/* For FreeRTOS.h: refuses the settings that cannot be honoured. */
#ifndef HIRTOS_FREERTOS_REFUSALS_H
#define HIRTOS_FREERTOS_REFUSALS_H

#if defined configUSE_CO_ROUTINES && configUSE_CO_ROUTINES
#error "not supported on HiRTOS: co-routines; set configUSE_CO_ROUTINES to 0"
#endif
#if (defined configNUMBER_OF_CORES && configNUMBER_OF_CORES != 1) || (defined configNUM_CORES && configNUM_CORES != 1)
#error "not supported on HiRTOS: FreeRTOS on several cores; set configNUMBER_OF_CORES to 1"
#endif

/* FreeRTOS's template switches these three on together, and leaves it to every port but Armv8-M's to ignore them. */
#if !(defined configENABLE_MVE && defined configENABLE_TRUSTZONE && defined configENABLE_MPU && configENABLE_MVE)
#if (defined configENABLE_MPU && configENABLE_MPU) || (defined portUSING_MPU_WRAPPERS && portUSING_MPU_WRAPPERS)
#error "not supported on HiRTOS: FreeRTOS-MPU, since the kernel owns the MPU; set configENABLE_MPU to 0"
#endif
#if defined configENABLE_TRUSTZONE && configENABLE_TRUSTZONE
#error "not supported on HiRTOS: TrustZone; set configENABLE_TRUSTZONE to 0"
#endif
#endif

#if defined configUSE_TICKLESS_IDLE && configUSE_TICKLESS_IDLE > 1
#error "not supported on HiRTOS: an application's own tickless idle; set configUSE_TICKLESS_IDLE to 0 or 1"
#endif
#if defined configSTACK_ALLOCATION_FROM_SEPARATE_HEAP && configSTACK_ALLOCATION_FROM_SEPARATE_HEAP
#error "not supported on HiRTOS: a separate heap for stacks; set configSTACK_ALLOCATION_FROM_SEPARATE_HEAP to 0"
#endif
#if defined configINIT_TLS_BLOCK || defined configSET_TLS_BLOCK
#error "not supported on HiRTOS: an application's own TLS blocks; every task has _Thread_local variables already"
#endif
#if defined portSETUP_TCB || defined portCLEAN_UP_TCB || defined portPRE_TASK_DELETE_HOOK || defined portTASK_SWITCH_HOOK
#error "not supported on HiRTOS: hooks on a task's control block, such as portCLEAN_UP_TCB"
#endif

#if defined traceBLOCKING_ON_QUEUE_PEEK || defined traceBLOCKING_ON_QUEUE_RECEIVE || \
    defined traceBLOCKING_ON_QUEUE_SEND || defined traceBLOCKING_ON_STREAM_BUFFER_RECEIVE || \
    defined traceBLOCKING_ON_STREAM_BUFFER_SEND || defined traceCREATE_COUNTING_SEMAPHORE || \
    defined traceCREATE_COUNTING_SEMAPHORE_FAILED || defined traceCREATE_MUTEX || defined traceCREATE_MUTEX_FAILED || \
    defined traceEND || defined traceEVENT_GROUP_CLEAR_BITS || defined traceEVENT_GROUP_CLEAR_BITS_FROM_ISR || \
    defined traceEVENT_GROUP_CREATE || defined traceEVENT_GROUP_CREATE_FAILED || defined traceEVENT_GROUP_DELETE || \
    defined traceEVENT_GROUP_SET_BITS || defined traceEVENT_GROUP_SET_BITS_FROM_ISR || \
    defined traceEVENT_GROUP_SYNC_BLOCK || defined traceEVENT_GROUP_SYNC_END || \
    defined traceEVENT_GROUP_WAIT_BITS_BLOCK || defined traceEVENT_GROUP_WAIT_BITS_END || \
    defined traceGIVE_MUTEX_RECURSIVE || defined traceGIVE_MUTEX_RECURSIVE_FAILED || \
    defined traceINCREASE_TICK_COUNT || defined traceISR_ENTER || defined traceISR_EXIT || \
    defined traceISR_EXIT_TO_SCHEDULER || defined traceLOW_POWER_IDLE_BEGIN || defined traceLOW_POWER_IDLE_END || \
    defined traceMOVED_TASK_TO_DELAYED_LIST || defined traceMOVED_TASK_TO_OVERFLOW_DELAYED_LIST || \
    defined traceMOVED_TASK_TO_READY_STATE || defined tracePEND_FUNC_CALL || defined tracePEND_FUNC_CALL_FROM_ISR || \
    defined tracePOST_MOVED_TASK_TO_READY_STATE || defined traceQUEUE_CREATE || defined traceQUEUE_CREATE_FAILED || \
    defined traceQUEUE_DELETE || defined traceQUEUE_PEEK || defined traceQUEUE_PEEK_FAILED || \
    defined traceQUEUE_PEEK_FROM_ISR || defined traceQUEUE_PEEK_FROM_ISR_FAILED || defined traceQUEUE_RECEIVE || \
    defined traceQUEUE_RECEIVE_FAILED || defined traceQUEUE_RECEIVE_FROM_ISR || \
    defined traceQUEUE_RECEIVE_FROM_ISR_FAILED || defined traceQUEUE_REGISTRY_ADD || defined traceQUEUE_SEND || \
    defined traceQUEUE_SEND_FAILED || defined traceQUEUE_SEND_FROM_ISR || defined traceQUEUE_SEND_FROM_ISR_FAILED || \
    defined traceQUEUE_SET_SEND || defined traceSTART || defined traceSTARTING_SCHEDULER || \
    defined traceSTREAM_BUFFER_CREATE || defined traceSTREAM_BUFFER_CREATE_FAILED || \
    defined traceSTREAM_BUFFER_CREATE_STATIC_FAILED || defined traceSTREAM_BUFFER_DELETE || \
    defined traceSTREAM_BUFFER_RECEIVE || defined traceSTREAM_BUFFER_RECEIVE_FAILED || \
    defined traceSTREAM_BUFFER_RECEIVE_FROM_ISR || defined traceSTREAM_BUFFER_RESET || \
    defined traceSTREAM_BUFFER_RESET_FROM_ISR || defined traceSTREAM_BUFFER_SEND || \
    defined traceSTREAM_BUFFER_SEND_FAILED || defined traceSTREAM_BUFFER_SEND_FROM_ISR || \
    defined traceTAKE_MUTEX_RECURSIVE || defined traceTAKE_MUTEX_RECURSIVE_FAILED || defined traceTASK_CREATE || \
    defined traceTASK_CREATE_FAILED || defined traceTASK_DELAY || defined traceTASK_DELAY_UNTIL || \
    defined traceTASK_DELETE || defined traceTASK_INCREMENT_TICK || defined traceTASK_NOTIFY || \
    defined traceTASK_NOTIFY_FROM_ISR || defined traceTASK_NOTIFY_GIVE_FROM_ISR || defined traceTASK_NOTIFY_TAKE || \
    defined traceTASK_NOTIFY_TAKE_BLOCK || defined traceTASK_NOTIFY_WAIT || defined traceTASK_NOTIFY_WAIT_BLOCK || \
    defined traceTASK_PRIORITY_DISINHERIT || defined traceTASK_PRIORITY_INHERIT || defined traceTASK_PRIORITY_SET || \
    defined traceTASK_RESUME || defined traceTASK_RESUME_FROM_ISR || defined traceTASK_SUSPEND || \
    defined traceTASK_SWITCHED_IN || defined traceTASK_SWITCHED_OUT || defined traceTIMER_COMMAND_RECEIVED || \
    defined traceTIMER_COMMAND_SEND || defined traceTIMER_CREATE || defined traceTIMER_CREATE_FAILED || \
    defined traceTIMER_EXPIRED
#error "not supported on HiRTOS: trace macros other than traceMALLOC and traceFREE; use the emulator's own trace"
#endif

#endif
