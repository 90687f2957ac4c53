/* Where main begins on the Cortex-R52. The kernel takes every exception to EL1, so there is no vector table. */
    .file "entry.S"
    .syntax unified
    .arm

#define MODE_MASK 0x1F
#define MODE_HYP 0x1A
#define MODE_SYSTEM 0x1F
#define MASK_A_I_F 0x1C0
#define CPACR_CP10_CP11 0x00F00000
#define FPEXC_EN 0x40000000
#define CNTKCTL_EL0_COUNTERS 3
#define SCTLR_M_C_I 0x1005
/* Attribute 0 is Normal write-back memory, and attribute 1 is Device-nGnRE. */
#define MAIR0_VALUE 0x04FF

.macro function name, section
    .section \section, "ax", %progbits
    .balign 4
    .global \name
    .type \name, %function
\name:
.endm

/* Every core starts here: in Hyp mode from reset, or at EL1 under a hypervisor. */
function _start, .text.hirtos.reset
    mrs r0, cpsr
    and r0, r0, #MODE_MASK
    cmp r0, #MODE_HYP
    bne 1f
    movw r0, #(MODE_SYSTEM | MASK_A_I_F)
    msr spsr_cxsf, r0
    adr r0, 1f
    msr elr_hyp, r0
    eret
1:  cpsid aif, #MODE_SYSTEM

    mov r0, #CPACR_CP10_CP11
    mcr p15, 0, r0, c1, c0, 2
    isb
    mov r0, #FPEXC_EN
    vmsr fpexc, r0
    mov r0, #CNTKCTL_EL0_COUNTERS
    mcr p15, 0, r0, c14, c1, 0

    /* The kernel has programmed the MPU's regions. */
    movw r0, #MAIR0_VALUE
    mcr p15, 0, r0, c10, c2, 0
    mrc p15, 0, r0, c1, c0, 0
    movw r1, #SCTLR_M_C_I
    orr r0, r0, r1
    mcr p15, 0, r0, c1, c0, 0
    isb

    /* Not the MPIDR: an image numbers its cores from 0, whichever it is given. */
    bl hirtos_cpu_id
    ldr r1, =__hirtos_main_stacks_bytes
    ldr r2, =__hirtos_main_stacks
    mla r2, r0, r1, r2
    add sp, r2, r1
    mov lr, #0
    b __hirtos_start_main
    .ltorg
    .size _start, . - _start

/* In place of picolibc's, which writes TPIDRURO as only privileged code can. */
function _set_tls, .text.hirtos.set_tls
    ldr r1, =__arm32_tls_tcb_offset
    sub r0, r0, r1
    b __hirtos_set_thread_pointer
    .ltorg
    .size _set_tls, . - _set_tls

/* The idle thread. It needs no stack. */
function __hirtos_idle, .text.hirtos.idle
    wfi
    b __hirtos_idle
    .size __hirtos_idle, . - __hirtos_idle
