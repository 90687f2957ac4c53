#include "FreeRTOS.h"

#include "../../../freertos/include/message_buffer.h"
