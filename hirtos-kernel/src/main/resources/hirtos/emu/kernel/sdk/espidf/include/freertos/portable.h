#include "FreeRTOS.h"

#include "../../../freertos/include/portable.h"
