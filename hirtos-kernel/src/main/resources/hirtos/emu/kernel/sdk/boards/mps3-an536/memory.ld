/* mps3-an536 keeps everything at the start of its DDR. */
MEMORY
{
    RAM : ORIGIN = 0x20000000, LENGTH = 128M
}

REGION_ALIAS("CODE", RAM);
REGION_ALIAS("CONSTANTS", RAM);
REGION_ALIAS("DATA", RAM);

INCLUDE hirtos_sections.ld
