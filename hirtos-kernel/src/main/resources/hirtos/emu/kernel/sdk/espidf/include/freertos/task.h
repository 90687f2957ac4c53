#include "FreeRTOS.h"

#include "../../../freertos/include/task.h"
