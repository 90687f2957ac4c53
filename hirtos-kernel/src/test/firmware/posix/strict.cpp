/* What builds and runs on Linux under -std=c++17, with more thread-local data than a stack has by default. */
#include <pthread.h>
#include <unistd.h>

static thread_local volatile char scratch[5000];

static void *work(void *)
{
    timespec now;
    scratch[4999] = usleep(1) == 0 && clock_gettime(CLOCK_MONOTONIC, &now) == 0;
    return reinterpret_cast<void *>(scratch[4999]);
}

int main()
{
    pthread_t thread;
    void *worked = nullptr;
    pthread_create(&thread, nullptr, work, nullptr);
    pthread_join(thread, &worked);
    return worked == nullptr || scratch[4999] != 0;
}
