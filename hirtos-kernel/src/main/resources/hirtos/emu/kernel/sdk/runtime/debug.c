/* The debug prints. They use no global data, no lock and next to no stack, so they work anywhere. */
#include "runtime.h"

static void put(char c)
{
    while (!__hirtos_console_put((unsigned char)c)) {
    }
}

static void print_number(uint32_t number, uint32_t base, int least_digits, bool end_of_line)
{
    char text[sizeof "4294967295"];
    char *digit = &text[sizeof text - 1];
    *digit = '\0';
    for (; number != 0 || least_digits > 0; number /= base, least_digits--) {
        *--digit = "0123456789ABCDEF"[number % base];
    }
    hirtos_debug_print(digit, end_of_line);
}

void hirtos_debug_print(const char *text, bool end_of_line)
{
    while (*text != '\0') {
        put(*text++);
    }
    if (end_of_line) {
        put('\n');
    }
}

void hirtos_debug_print_decimal(uint32_t number, bool end_of_line)
{
    print_number(number, 10, 1, end_of_line);
}

void hirtos_debug_print_hex(uint32_t number, bool end_of_line)
{
    hirtos_debug_print("0x", false);
    print_number(number, 16, 8, end_of_line);
}
