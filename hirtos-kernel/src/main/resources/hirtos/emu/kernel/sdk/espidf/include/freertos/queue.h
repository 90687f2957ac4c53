#include "FreeRTOS.h"

#include "../../../freertos/include/queue.h"
