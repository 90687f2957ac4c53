/* Everything in RAM, with the reset code first: QEMU starts at the first address. */
ENTRY(_start)

PHDRS
{
    code PT_LOAD FLAGS(5);
    data PT_LOAD FLAGS(6);
}

SECTIONS
{
    . = 0x80000000;
    .text : { *(.text.reset) *(.text .text.*) } :code
    .rodata : { *(.rodata .rodata.* .srodata .srodata.*) } :code
    .data : ALIGN(64) { *(.data .data.* .sdata .sdata.*) } :data
    .bss : ALIGN(64) {
        bss_start = .;
        *(.sbss .sbss.* .bss .bss.*)
        . = ALIGN(16);
        bss_end = .;
        . += 4K;
        stack_top = .;
    } :data
}
