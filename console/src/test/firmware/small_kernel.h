#include <stdint.h>

void start_beside(void (*thread)(void));
uint32_t xTaskGetTickCount(void);
void vTaskDelay(void);

/* Its one lock. */
void take(void);
void give(void);
