/* What a vendor's system file and the processor's mask register would supply. */
#include "../runtime/runtime.h"

#include <hirtos_device.h>

REPLACEABLE uint32_t SystemCoreClock = HIRTOS_BOARD_CLOCK_HZ;

REPLACEABLE void SystemCoreClockUpdate(void)
{
}

REPLACEABLE void SystemInit(void)
{
}

uint32_t __get_PRIMASK(void)
{
    return hirtos_atomic_level() == HIRTOS_ATOMIC_NO_INTERRUPTS;
}

/* Applications mask interrupts in main and leave it to the scheduler's start to unmask them. */
void __set_PRIMASK(uint32_t masked)
{
    if ((masked & 1) == __get_PRIMASK() || !hirtos_scheduler_started()) {
        return;
    }
    if ((masked & 1) != 0) {
        hirtos_privileged_enter();
        hirtos_atomic_raise(HIRTOS_ATOMIC_NO_INTERRUPTS);
    } else {
        hirtos_atomic_restore(HIRTOS_ATOMIC_NONE);
        hirtos_privileged_exit();
    }
}
