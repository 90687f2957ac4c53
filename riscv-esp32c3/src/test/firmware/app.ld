/* Code and constants get a page of flash each, since both windows go through one MMU. */
ENTRY(_start)
SECTIONS {
    .rodata 0x3C000020 : { *(.rodata) }
    .data 0x3FC90000 : { *(.data) }
    .iram 0x40380000 : { *(.iram.text) }
    .text 0x42010020 : { *(.text) }
}
