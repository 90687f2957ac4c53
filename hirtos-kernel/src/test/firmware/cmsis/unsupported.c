#include <cmsis_os.h>

const osThreadAttr_t attributes = {.attr_bits = osThreadZone(1U)};

void osZoneSetup_Callback(uint32_t zone)
{
    (void)zone;
    osFaultResume();
}

osMutexDef(old);
