#include <pthread.h>

int main(void)
{
    return pthread_atfork(NULL, NULL, NULL);
}
