/* No header here is the skin's own, so only the link shows that it is needed. */
#include <unistd.h>

int main(void)
{
    return sleep(5);
}
