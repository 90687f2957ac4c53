/* The build finds this because it is beside the source. Whatever it leaves out has a default. */
#define configTICK_RATE_HZ 1000
#define configMAX_PRIORITIES 5
#define configMINIMAL_STACK_SIZE 256
#define configTOTAL_HEAP_SIZE (16 * 1024)
#define configUSE_MUTEXES 1
#define configUSE_TIMERS 1
#define configQUEUE_REGISTRY_SIZE 4
