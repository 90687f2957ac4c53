/* What every POSIX object starts with. Applications use <pthread.h> and <semaphore.h>. */
#ifndef HIRTOS_POSIX_H
#define HIRTOS_POSIX_H

#include <hirtos_unsupported.h>
#include <stdint.h>

/*
 * The object lives in the application's own variable, so there is no slot that a newer one could take. The seal is made
 * of the object's kind, address and core: a destroyed one, a copy and one of another kind all lack it. All zeros is a
 * static initializer, which the first use opens.
 */
typedef struct {
    uint32_t words[4]; /* the library's object, whose header would bring bool and other names into the application */
    uintptr_t seal;
} hirtos_posix_head_t;

#define HIRTOS_POSIX_HEAD_ {{0, 0, 0, 0}, 0}

#endif
