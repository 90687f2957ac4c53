#include "FreeRTOS.h"

#include "../../../freertos/include/timers.h"
