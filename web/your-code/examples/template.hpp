// It passes every unit test. Is it safe beside an interrupt?
#include <stdint.h>

template <typename T, uint8_t N>
class Queue {
public:
    bool push(T value) {
        if (count == N) return false;
        cells[in] = value;
        in = (in + 1) % N;
        count = count + 1;
        return true;
    }

    bool pop(T &value) {
        if (count == 0) return false;
        value = cells[out];
        out = (out + 1) % N;
        count = count - 1;
        return true;
    }

private:
    volatile T cells[N];
    uint8_t in = 0, out = 0;
    volatile uint8_t count = 0;
};
