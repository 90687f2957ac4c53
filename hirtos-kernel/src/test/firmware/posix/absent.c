/* The C library declares two of these calls and defines neither. The third is the program's own mistake. */
#include <unistd.h>

int timer_init(void);

int main(void)
{
    return (int)alarm(1) + fork() + timer_init();
}
