#include "FreeRTOS.h"

#include "../../../freertos/include/semphr.h"
