/* What the runtime needs to know about rv32-virt. Read by the assembler. */
#define BOARD_NAME "rv32-virt"
#define BOARD_MAX_CORES 4
#define BOARD_TICK_US 1000
#define BOARD_MAIN_STACK_BYTES 0x100000
