/* esp32c3 keeps everything in its SRAM: the code first, as the instruction bus sees it, and the rest on the data bus. */
MEMORY
{
    IRAM : ORIGIN = 0x40380000, LENGTH = 384K
    DRAM : ORIGIN = 0x3FC80000, LENGTH = 384K
}

REGION_ALIAS("CODE", IRAM);
REGION_ALIAS("CONSTANTS", DRAM);
REGION_ALIAS("DATA", DRAM);

SECTIONS
{
    .code_on_data_bus (NOLOAD) : {
        . += SIZEOF(.text);
    } >DRAM :NONE
}

INCLUDE hirtos_sections.ld
