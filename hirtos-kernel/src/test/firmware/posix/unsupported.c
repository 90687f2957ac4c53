#include <pthread.h>
#include <stddef.h>

int main(void)
{
    return pthread_atfork(NULL, NULL, NULL);
}
