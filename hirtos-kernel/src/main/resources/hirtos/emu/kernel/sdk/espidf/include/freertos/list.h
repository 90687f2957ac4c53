#include "FreeRTOS.h"

#include "../../../freertos/include/list.h"
