/*
 * Runs a list of one-instruction cases from Hyp mode, and records the state in which each comes back. The same image
 * runs here and on QEMU. Field.java has the order of the words of a case and of a result, and SystemRun.java has the
 * addresses.
 */
    .syntax unified
    .arm

    .equ LANDING, 0x40301000
    .equ VARIABLES, 0x40310000
    .equ HEADER, 0x40400000
    .equ RESULTS, 0x42000000

    .equ CODE_BYTES, 16
    /* In the header */
    .equ CASES_END, 0
    .equ DISTRIBUTOR, 4
    .equ REDISTRIBUTOR, 8
    .equ HAS_MPU, 12
    .equ CASES, 16
    /* In the variables */
    .equ NEXT_RESULT, 0
    .equ NEXT_CASE, 4
    .equ ARGUMENTS, 8
    /* In the redistributor's second frame */
    .equ IGROUPR0, 0x80
    .equ ISENABLER0, 0x100
    .equ ISPENDR0, 0x200
    .equ ICPENDR0, 0x280
    .equ ICACTIVER0, 0x380

    .macro address register, value
    movw \register, #:lower16:\value
    movt \register, #:upper16:\value
    .endm

    .macro put opc1, crn, crm, opc2
    ldr r1, [r0], #4
    mcr p15, \opc1, r1, \crn, \crm, \opc2
    .endm

    .macro record opc1, crn, crm, opc2
    mrc p15, \opc1, r1, \crn, \crm, \opc2
    str r1, [r0], #4
    .endm

    .macro each_banked action
    .irp name, sp_usr, r8_fiq, r9_fiq, r10_fiq, r11_fiq, r12_fiq
    \action \name
    .endr
    .irp mode, fiq, irq, svc, abt, und
    \action sp_\mode
    \action lr_\mode
    \action spsr_\mode
    .endr
    .endm

    .macro put_banked name
    ldr r1, [r0], #4
    msr \name, r1
    .endm

    .macro record_banked name
    mrs r1, \name
    str r1, [r0], #4
    .endm

    .macro redistributor register
    address \register, HEADER
    ldr \register, [\register, #REDISTRIBUTOR]
    add \register, #0x10000
    .endm

/* EL1 only passes an exception on, by HVC or, where that is disabled, by a trapped cache operation. */
    .rept 8
    hvc #0
    .endr
    .rept 8
    mcr p15, 0, r0, c7, c14, 2
    .endr
    .thumb
    .rept 8
    hvc #0
    .endr
    .rept 8
    mcr p15, 0, r0, c7, c14, 2
    .endr
    .arm

hyp_vectors:
    .irp vector, 0, 4, 8, 12, 16, 20, 24, 28
    b vector_\vector
    .endr

    .irp vector, 0, 4, 8, 12, 16, 20, 24, 28
vector_\vector:
    mcr p15, 4, r0, c13, c0, 2          /* HTPIDR */
    address r0, VARIABLES
    ldr r0, [r0, #NEXT_RESULT]
    stmib r0, {r1-r12}
    mov r2, #\vector
    b finish_case
    .endr

    .global _start
_start:
    address r0, hyp_vectors
    mcr p15, 4, r0, c12, c0, 0          /* HVBAR */
    address r4, HEADER
    ldr r0, [r4, #DISTRIBUTOR]
    mov r1, #0x13
    str r1, [r0]                        /* GICD_CTLR: both groups */
    ldr r0, [r4, #REDISTRIBUTOR]
    mov r1, #0
    str r1, [r0, #0x14]                 /* GICR_WAKER */
    redistributor r0
    mov r1, #2                          /* SGI 0 is an FIQ, and SGI 1 an IRQ. */
    str r1, [r0, #IGROUPR0]
    mov r1, #3
    str r1, [r0, #ISENABLER0]
    mrc p15, 0, r0, c0, c1, 4           /* ID_MMFR0: is there an MMU? */
    tst r0, #0xf
    movne r0, #0x80000000
    mcrne p15, 0, r0, c2, c0, 2         /* TTBCR.EAE, for the R52's format of fault status */
    add r1, r4, #CASES
    address r0, RESULTS
    address r2, VARIABLES
    stm r2, {r0, r1}

start_case:
    address r4, HEADER
    address r5, VARIABLES
    ldr r0, [r5, #NEXT_CASE]
    ldr r1, [r4, #CASES_END]
    cmp r0, r1
    beq report
    add r0, #CODE_BYTES

    mov r2, #0
    mcr p15, 4, r2, c5, c2, 0           /* HSR */
    mcr p15, 4, r2, c6, c0, 0           /* HDFAR */
    mcr p15, 4, r2, c6, c0, 2           /* HIFAR */
    mcr p15, 0, r2, c5, c0, 0           /* DFSR */
    mcr p15, 0, r2, c5, c0, 1           /* IFSR */
    mcr p15, 0, r2, c6, c0, 0           /* DFAR */
    mcr p15, 0, r2, c6, c0, 2           /* IFAR */
    mcr p15, 0, r2, c12, c8, 4          /* ICC_AP0R0 */
    mcr p15, 0, r2, c12, c9, 0          /* ICC_AP1R0 */
    mov r1, #1
    mcr p15, 0, r1, c12, c12, 6         /* ICC_IGRPEN0 */
    mcr p15, 0, r1, c12, c12, 7         /* ICC_IGRPEN1 */
    mov r1, #0xf8
    mcr p15, 0, r1, c4, c6, 0           /* ICC_PMR */
    mov r1, #0x40000000
    vmsr fpexc, r1
    vmsr fpscr, r2
    redistributor r3
    mov r1, #0xff
    str r1, [r3, #ICPENDR0]
    str r1, [r3, #ICACTIVER0]
    ldr r1, [r0], #4
    str r1, [r3, #ISPENDR0]

    .irp timer, 2, 3, 6                 /* CNTP_CVAL, CNTV_CVAL and CNTHP_CVAL */
    ldr r1, [r0], #4
    mcrr p15, \timer, r2, r1, c14
    .endr
    put 0, c14, c2, 1                   /* CNTP_CTL */
    put 0, c14, c3, 1                   /* CNTV_CTL */
    put 4, c14, c2, 1                   /* CNTHP_CTL */

    ldr r1, [r4, #HAS_MPU]
    cmp r1, #0
    addeq r0, #14 * 4
    beq 1f
    put 0, c10, c2, 0                   /* MAIR0 */
    put 4, c10, c2, 0                   /* HMAIR0 */
    .irp level, 0, 4                    /* The base and the limit of three regions in each MPU */
    put \level, c6, c8, 0
    put \level, c6, c8, 1
    put \level, c6, c8, 4
    put \level, c6, c8, 5
    put \level, c6, c9, 0
    put \level, c6, c9, 1
    .endr
1:
    ldr r1, [r0], #4
    vmsr fpexc, r1
    put 0, c12, c0, 0                   /* VBAR */
    put 0, c1, c0, 0                    /* SCTLR */
    put 0, c1, c0, 2                    /* CPACR */
    put 0, c14, c1, 0                   /* CNTKCTL */
    put 0, c9, c14, 0                   /* PMUSERENR */
    put 4, c12, c11, 0                  /* ICH_HCR */
    put 4, c14, c1, 0                   /* CNTHCTL */
    put 4, c1, c1, 1                    /* HDCR */
    put 4, c1, c1, 2                    /* HCPTR */
    put 4, c1, c1, 3                    /* HSTR */
    put 4, c1, c1, 0                    /* HCR */
    put 4, c1, c0, 0                    /* HSCTLR */
    isb
    put_banked elr_hyp
    put_banked spsr_fsxc
    each_banked put_banked
    ldr sp, [r0], #4
    ldr lr, [r0], #4
    add r1, r0, #13 * 4
    str r1, [r5, #NEXT_CASE]
    ldm r0, {r0-r12}
    eret

/* R0 is the result, in which R1 to R12 are already stored. R2 is the vector. */
finish_case:
    mrc p15, 4, r1, c13, c0, 2          /* HTPIDR */
    str r1, [r0], #13 * 4
    str sp, [r0], #4
    str lr, [r0], #4
    each_banked record_banked
    str r2, [r0], #4
    record_banked elr_hyp
    record_banked spsr
    record 4, c5, c2, 0                 /* HSR */
    record 4, c6, c0, 0                 /* HDFAR */
    record 4, c6, c0, 2                 /* HIFAR */
    record 0, c5, c0, 0                 /* DFSR */
    record 0, c6, c0, 0                 /* DFAR */
    record 0, c5, c0, 1                 /* IFSR */
    record 0, c6, c0, 2                 /* IFAR */
    record 0, c14, c2, 1                /* CNTP_CTL */
    record 0, c14, c3, 1                /* CNTV_CTL */
    record 4, c14, c2, 1                /* CNTHP_CTL */
    address r1, 0x30c50838
    mcr p15, 4, r1, c1, c0, 0           /* HSCTLR */
    mov r1, #0
    mcr p15, 4, r1, c1, c1, 0           /* HCR */
    mcr p15, 4, r1, c1, c1, 2           /* HCPTR */
    isb
    vmrs r1, fpexc
    str r1, [r0], #4
    redistributor r3
    ldr r1, [r3, #ISPENDR0]
    str r1, [r0], #4
    address r1, VARIABLES
    str r0, [r1, #NEXT_RESULT]
    b start_case

/* Writes the results to standard output, and exits. */
report:
    add r1, r5, #ARGUMENTS
    adr r2, console
    mov r3, #4
    mov r4, #3
    stm r1, {r2-r4}
    mov r0, #0x01                       /* SYS_OPEN */
    hlt #0xf000
    address r2, RESULTS
    ldr r3, [r5, #NEXT_RESULT]
    sub r3, r2
    add r1, r5, #ARGUMENTS
    stm r1, {r0, r2, r3}
    mov r0, #0x05                       /* SYS_WRITE */
    hlt #0xf000
    address r1, 0x20026
    mov r0, #0x18                       /* SYS_EXIT */
    hlt #0xf000
console:
    .asciz ":tt"

/* Where an exception return goes */
    .org LANDING & 0xffff
    hlt #0
    .thumb
    hlt #0
    hlt #0
