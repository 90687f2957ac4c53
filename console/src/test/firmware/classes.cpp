// Names that C++ qualifies, overloads and hides.
int head = 9;

namespace dsp {
enum class Mode { Off, Fast };

template <class T> struct Ring {
    int head = 5;
    Mode mode = Mode::Fast;

    void push(T value) { head += value; }
};
}

dsp::Ring<int> ring;

int twice(int value) { return 2 * value; }
int twice(char value) { return value + value; }

extern "C" int main()
{
    ring.push(twice(1) + twice('a'));
    __builtin_trap();
}

// start.S refers to it.
extern "C" void handler() {}
