#include "FreeRTOS.h"

#include "../../../freertos/include/event_groups.h"
