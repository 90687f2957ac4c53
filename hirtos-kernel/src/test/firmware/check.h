/* Self-checking cases, many to an image. The first line of standard input names one, or is "list". */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct check_case {
    const char *name;
    void (*body)(void);
    int listed;
    struct check_case *next;
};

__attribute__((weak)) struct check_case *check_cases;

#define CHECK_CASE_(name, listed)                                                                                      \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void name##_enlist(void)                                                       \
    {                                                                                                                  \
        static struct check_case self = {#name, name, listed, NULL};                                                   \
        self.next = check_cases;                                                                                       \
        check_cases = &self;                                                                                           \
    }                                                                                                                  \
    static void name(void)

/* Defines a case that passes if the run exits with 0. */
#define CASE(name) CHECK_CASE_(name, 1)

/* Defines one that "list" leaves out, since a test of its own judges how it ends. */
#define SPECIAL_CASE(name) CHECK_CASE_(name, 0)

#define CHECK(condition) check_equal(!!(condition), 1, #condition, __FILE__, __LINE__)
#define CHECK_EQUAL(actual, expected) check_equal((long)(actual), (long)(expected), #actual, __FILE__, __LINE__)

static inline void check_equal(long actual, long expected, const char *text, const char *file, int line)
{
    if (actual != expected) {
        printf("%s:%d: %s is %ld, not %ld\n", file, line, text, actual, expected);
        exit(1);
    }
}

/* The order of events: NOTE("a") adds to a log, and CHECK_NOTES("abc") compares and empties it. */
__attribute__((weak)) char check_notes[128];

#define NOTE(text) strcat(check_notes, text)
#define CHECK_NOTES(expected) check_log(expected, __FILE__, __LINE__)

static inline void check_log(const char *expected, const char *file, int line)
{
    if (strcmp(check_notes, expected) != 0) {
        printf("%s:%d: the order is %s, not %s\n", file, line, check_notes, expected);
        exit(1);
    }
    check_notes[0] = '\0';
}

/* For main: the body of the case that the input names. */
static inline void (*chosen_case(void))(void)
{
    char name[96] = "";
    scanf("%95s", name);
    for (const struct check_case *each = check_cases; each != NULL; each = each->next) {
        if (strcmp(name, each->name) == 0) {
            return each->body;
        } else if (strcmp(name, "list") == 0 && each->listed) {
            puts(each->name);
        }
    }
    exit(strcmp(name, "list") == 0 ? 0 : 99);
}

#endif
