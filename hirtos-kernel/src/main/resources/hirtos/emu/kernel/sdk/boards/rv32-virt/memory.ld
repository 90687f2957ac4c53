/* rv32-virt keeps everything in its one RAM. */
MEMORY
{
    RAM : ORIGIN = 0x80000000, LENGTH = 128M
}

REGION_ALIAS("CODE", RAM);
REGION_ALIAS("CONSTANTS", RAM);
REGION_ALIAS("DATA", RAM);

INCLUDE hirtos_sections.ld
