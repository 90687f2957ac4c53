/* fvp-r52 keeps everything in a part of its DRAM. */
MEMORY
{
    RAM : ORIGIN = 0x08000000, LENGTH = 128M
}

REGION_ALIAS("CODE", RAM);
REGION_ALIAS("CONSTANTS", RAM);
REGION_ALIAS("DATA", RAM);

INCLUDE hirtos_sections.ld
