#include "FreeRTOS.h"

#include "../../../freertos/include/portmacro.h"
