#include "FreeRTOS.h"

#include "../../../freertos/include/stream_buffer.h"
