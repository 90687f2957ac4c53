/* What a CMSIS tool generates for a project. An application's own comes first. */
#ifndef RTE_COMPONENTS_H
#define RTE_COMPONENTS_H

#define CMSIS_device_header "hirtos_device.h"
#define RTE_CMSIS_RTOS2

#endif
