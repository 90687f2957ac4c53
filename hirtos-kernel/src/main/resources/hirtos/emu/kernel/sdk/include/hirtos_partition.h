/*
 * Hypercalls to the separation kernel, for firmware in a partition on the Cortex-R52. This header needs nothing else
 * from the SDK. HVC is UNDEFINED in User mode, so a HiRTOS thread makes these calls between hirtos_privileged_enter and
 * hirtos_privileged_exit.
 */
#ifndef HIRTOS_PARTITION_H
#define HIRTOS_PARTITION_H

#ifndef __arm__
#error "the separation kernel runs only on the Cortex-R52"
#endif

#define HIRTOS_PARTITION_OK 0
#define HIRTOS_PARTITION_UNKNOWN_CALL (-1)
#define HIRTOS_PARTITION_NO_BACKUP (-2)
#define HIRTOS_PARTITION_BACKUP_NOT_SUSPENDED (-3)
#define HIRTOS_PARTITION_NO_DOORBELL (-4)

/* The call's number goes in r0 and its argument in r1. The status comes back in r0, and nothing else changes. */
static inline int hirtos_hypercall(unsigned number, unsigned argument)
{
    register unsigned r0 __asm__("r0") = number;
    register unsigned r1 __asm__("r1") = argument;
    __asm__ volatile("hvc #0" : "+r"(r0) : "r"(r1) : "memory");
    return (int)r0;
}

/* Suspends this partition, and resumes its backup if that is suspended. It returns if this one is resumed. */
static inline int hirtos_partition_stop(void)
{
    return hirtos_hypercall(0, 0);
}

/* Resumes the backup, and carries on. */
static inline int hirtos_partition_start_backup(void)
{
    return hirtos_hypercall(1, 0);
}

/* Starts afresh from the image. While the backup is live it stops instead, and fails if it is resumed. */
static inline int hirtos_partition_reboot(void)
{
    return hirtos_hypercall(2, 0);
}

/* Logs this partition's name, the value and the call's address on the emulator's standard error. */
static inline int hirtos_partition_trace(unsigned value)
{
    return hirtos_hypercall(3, value);
}

/* Rings each of this partition's doorbells that has this interrupt number in the manifest. */
static inline int hirtos_partition_ring(unsigned interrupt)
{
    return hirtos_hypercall(4, interrupt);
}

/* 1 until the first reboot. */
static inline int hirtos_partition_boot_count(void)
{
    return hirtos_hypercall(5, 0);
}

#endif
