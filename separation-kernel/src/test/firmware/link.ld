/* A raw image that runs wherever it is put. */
SECTIONS
{
    .image 0 : { KEEP(*(.text.start)) *(.text*) *(.rodata*) *(.data*) *(.bss*) }
    /DISCARD/ : { *(.ARM.*) *(.comment) *(.note*) }
}
