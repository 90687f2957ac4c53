#include "FreeRTOS.h"

#include "../../../freertos/include/projdefs.h"
