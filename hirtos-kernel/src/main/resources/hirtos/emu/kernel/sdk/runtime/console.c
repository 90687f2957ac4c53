/*
 * The standard streams, unbuffered, on the board's first UART.
 *
 * picolibc writes to a stream a character at a time and locks nothing, so hirtos.specs has the linker route its output
 * functions through the wrappers here, which keep the core for the length of the call. Cores do not wait for each
 * other: the emulator keeps each core's lines apart.
 */
#include "runtime.h"

#include <errno.h>
#include <semihost.h>
#include <stdio.h>
#include <unistd.h>

LIBRARY_DATA static volatile unsigned calls_under_way[HIRTOS_MAX_CPUS];
LIBRARY_DATA static volatile bool closed;

static int put(char c, FILE *stream)
{
    (void)stream;
    while (!__hirtos_console_put((unsigned char)c)) {
    }
    return (unsigned char)c;
}

static int get(FILE *stream)
{
    (void)stream;
    int c;
    while ((c = __hirtos_console_get()) == CONSOLE_EMPTY) {
        __hirtos_pause();
    }
    return c == CONSOLE_ENDED ? _FDEV_EOF : c;
}

LIBRARY_DATA static FILE input = FDEV_SETUP_STREAM(NULL, get, NULL, _FDEV_SETUP_READ);
LIBRARY_DATA static FILE output = FDEV_SETUP_STREAM(put, NULL, NULL, _FDEV_SETUP_WRITE);

REPLACEABLE FILE *const stdin = &input;
REPLACEABLE FILE *const stdout = &output;
REPLACEABLE FILE *const stderr = &output;

static void begin_output(FILE *stream)
{
    if (stream == &output && __hirtos_concurrent) {
        __hirtos_hold_preemption();
        calls_under_way[__hirtos_cpu]++;
        while (closed) {
            calls_under_way[__hirtos_cpu] = 0;
        }
    }
}

static void end_output(FILE *stream)
{
    if (stream == &output && __hirtos_concurrent) {
        calls_under_way[__hirtos_cpu]--;
        __hirtos_allow_preemption();
    }
}

void __hirtos_close_console(void)
{
    __hirtos_hold_preemption();
    calls_under_way[__hirtos_cpu] = 0;
    closed = true;
    for (unsigned cpu = 0; cpu < HIRTOS_MAX_CPUS; cpu++) {
        while (calls_under_way[cpu] != 0) {
        }
    }
}

void __hirtos_abandon_output(void)
{
    calls_under_way[__hirtos_cpu] = 0;
}

extern __typeof__(vfprintf) __real_vfprintf;
extern __typeof__(puts) __real_puts;
extern __typeof__(fputs) __real_fputs;
extern __typeof__(fwrite) __real_fwrite;

int __wrap_vfprintf(FILE *stream, const char *format, va_list arguments)
{
    begin_output(stream);
    int result = __real_vfprintf(stream, format, arguments);
    end_output(stream);
    return result;
}

int __wrap_puts(const char *text)
{
    begin_output(stdout);
    int result = __real_puts(text);
    end_output(stdout);
    return result;
}

int __wrap_fputs(const char *text, FILE *stream)
{
    begin_output(stream);
    int result = __real_fputs(text, stream);
    end_output(stream);
    return result;
}

size_t __wrap_fwrite(const void *items, size_t size, size_t count, FILE *stream)
{
    begin_output(stream);
    size_t result = __real_fwrite(items, size, count, stream);
    end_output(stream);
    return result;
}

/* Descriptors above the standard three are semihosting's, which answers with the number of bytes left over. */
static ssize_t transferred(size_t count, uintptr_t left_over)
{
    if (left_over > count) {
        errno = sys_semihost_errno();
        return -1;
    }
    return (ssize_t)(count - left_over);
}

REPLACEABLE ssize_t write(int descriptor, const void *bytes, size_t count)
{
    if (descriptor == STDOUT_FILENO || descriptor == STDERR_FILENO) {
        return (ssize_t)fwrite(bytes, 1, count, &output);
    }
    return transferred(count, sys_semihost_write(descriptor, bytes, count));
}

/* Reads standard input as a terminal does: up to the end of a line. */
REPLACEABLE ssize_t read(int descriptor, void *bytes, size_t count)
{
    if (descriptor != STDIN_FILENO) {
        return transferred(count, sys_semihost_read(descriptor, bytes, count));
    }
    size_t length = 0;
    int c = 0;
    while (length < count && c != '\n' && (c = fgetc(&input)) != EOF) {
        ((char *)bytes)[length++] = (char)c;
    }
    return (ssize_t)length;
}
