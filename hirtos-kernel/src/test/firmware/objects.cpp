// C++ against the SDK: global and local statics, virtual calls, new and delete.
#include "cases.h"

namespace {

struct Counter {
    virtual ~Counter() = default;
    virtual unsigned value() const = 0;
};

volatile unsigned constructions;

struct Slow : Counter {
    explicit Slow(unsigned delay_us)
    {
        if (delay_us != 0) {
            hirtos_thread_delay(delay_us);
        }
        constructions = constructions + 1;
    }

    unsigned value() const override
    {
        return constructions;
    }
};

Slow global(0);

void use_local()
{
    static Counter *const local = new Slow(2 * MS);
    printf("constructed %u\n", local->value());
}

} // namespace

inline void start_rival()
{
    HIRTOS_STACK(stacks[HIRTOS_MAX_CPUS], STACK_BYTES);
    hirtos_thread_create("rival", [](void *) { use_local(); }, nullptr, 11, MY(stacks), STACK_BYTES);
}

void use_objects()
{
    // GCC keeps this apart from a stack in an inline function.
    HIRTOS_STACK(stacks[HIRTOS_MAX_CPUS], STACK_BYTES);
    hirtos_thread_create("bystander", [](void *) {}, nullptr, 11, MY(stacks), STACK_BYTES);
    start_rival();
    use_local();
    int *volatile numbers = new int[4];
    delete[] numbers;
}
