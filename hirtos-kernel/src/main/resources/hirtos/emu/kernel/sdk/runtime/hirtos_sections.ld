/*
 * The layout on every board. The board's memory.ld names the regions CODE, CONSTANTS and DATA, and includes this file.
 *
 * Protection has four areas, each aligned to 64 bytes: code, constants, stacks, and global data with the heap. Stacks
 * lie below global data so that an overflow, however large its frame, finds nothing that it may write.
 */
ENTRY(_start)

PHDRS
{
    code PT_LOAD FLAGS(5);
    constants PT_LOAD FLAGS(4);
    data PT_LOAD FLAGS(6);
    library PT_LOAD FLAGS(6);
    tls PT_TLS;
    note PT_NOTE;
}

SECTIONS
{
    .text : ALIGN(64) {
        __hirtos_code_start = .;
        KEEP(*(.text.hirtos.reset))
        /* Empty, after the linker's garbage collection, if nothing starts the scheduler. */
        __hirtos_starter_start = .;
        *(.text.hirtos_start_scheduler)
        __hirtos_starter_end = .;
        *(.text .text.* .gnu.linkonce.t.*)
        /* Code in a section that the application named itself. */
        INPUT_SECTION_FLAGS(SHF_ALLOC & SHF_EXECINSTR) *(*)
        . = ALIGN(64);
        __hirtos_code_end = .;
    } >CODE :code

    .note.hirtos : {
        __hirtos_constants_start = .;
        KEEP(*(.note.hirtos))
    } >CONSTANTS :constants :note

    .rodata : {
        *(.rodata .rodata.* .srodata .srodata.* .gnu.linkonce.r.* .data.rel.ro .data.rel.ro.*)
    } >CONSTANTS :constants

    .init_array : ALIGN(4) {
        __preinit_array_start = .;
        KEEP(*(.preinit_array))
        __preinit_array_end = .;
        __init_array_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) SORT_BY_INIT_PRIORITY(.ctors.*)))
        KEEP(*(.init_array .ctors))
        __init_array_end = .;
        __fini_array_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*) SORT_BY_INIT_PRIORITY(.dtors.*)))
        KEEP(*(.fini_array .dtors))
        __fini_array_end = .;
    } >CONSTANTS :constants

    /* The template from which picolibc's _init_tls fills each thread's block. */
    .tdata : {
        *(.tdata .tdata.* .gnu.linkonce.td.*)
    } >CONSTANTS :constants :tls

    .tbss : {
        *(.tbss .tbss.* .gnu.linkonce.tb.* .tcommon)
    } >CONSTANTS :constants :tls

    __tdata_source = SIZEOF(.tdata) > 0 ? ADDR(.tdata) : ADDR(.tbss);
    __tdata_size = SIZEOF(.tdata);
    __tbss_offset = ADDR(.tbss) - __tdata_source;
    __tbss_size = SIZEOF(.tbss);
    __tls_size = __tbss_offset + __tbss_size;
    __tls_align = MAX(ALIGNOF(.tdata), ALIGNOF(.tbss));
    /* On Arm the thread pointer is this far below the variables. */
    __arm32_tls_tcb_offset = MAX(8, __tls_align);

    .constants_end (NOLOAD) : ALIGN(64) {
        __hirtos_constants_end = .;
    } >CONSTANTS :NONE

    /* The tick threads have the application's thread-local variables too, so their stacks grow by each whole KiB. */
    __hirtos_tick_stacks_whole_bytes = __hirtos_tick_stacks_bytes + __tls_size / 1K * 1K;

    .stacks (NOLOAD) : ALIGN(64) {
        __hirtos_stacks_start = .;
        KEEP(*(.bss.hirtos.system_stacks))
        . += __tls_size / 1K * 1K * __hirtos_max_cores;
        *(.bss.hirtos.stacks.*)
        . = ALIGN(64);
        __hirtos_stacks_end = .;
        /* Closed to threads, so that running off the top of the last stack does not reach global data. */
        . += 64;
    } >DATA :NONE

    .data : ALIGN(64) {
        __hirtos_data_start = .;
        EXCLUDE_FILE(*/libc.a:* */libm.a:* */libgcc.a:* */libsemihost.a:*)
        *(.data .data.* .gnu.linkonce.d.*)
        . = ALIGN(8);
        __global_pointer$ = . + 0x800;
        EXCLUDE_FILE(*/libc.a:* */libm.a:* */libgcc.a:* */libsemihost.a:*)
        *(.sdata .sdata.* .sdata2.* .gnu.linkonce.s.*)
    } >DATA :data

    .bss (NOLOAD) : ALIGN(8) {
        __bss_start = .;
        EXCLUDE_FILE(*/libc.a:* */libm.a:* */libgcc.a:* */libsemihost.a:*)
        *(.sbss .sbss.* .gnu.linkonce.sb.* .bss .bss.* .gnu.linkonce.b.* COMMON)
        . = ALIGN(8);
        __bss_end = .;
    } >DATA :data

    /* The variables of the runtime and the C library. With the heap, they stay open under HIRTOS_CLOSE_GLOBALS. */
    .library : ALIGN(64) {
        __hirtos_library_data_start = .;
        *(.hirtos.library .got .got.*)
        *(.data .data.* .sdata .sdata.* .sbss .sbss.* .bss .bss.* COMMON)
    } >DATA :library

    .heap (NOLOAD) : ALIGN(16) {
        __heap_start = .;
        PROVIDE(end = .);
        PROVIDE(_end = .);
        /* The least that there must be room for. The heap is all the rest of the region. */
        . += 1K;
    } >DATA :NONE

    __heap_end = ORIGIN(DATA) + LENGTH(DATA);
    __hirtos_data_end = __heap_end;

    /DISCARD/ : {
        *(.note.GNU-stack .note.gnu.* .eh_frame .eh_frame.* .ARM.exidx* .ARM.extab*)
    }
}
