#include "check.h"
#define HAS_TYPE(type, name) _Generic(&name, type *: 1, default: 0)

struct pair { short a, b; };
typedef int (*Function)(void);
auto outer = 2.5f;
static auto text = "abc";
static int calls;
static int next(void) { return ++calls; }

int main(void) {
    auto half = 0.5;
    auto big = 5000000000;
    const auto letter = (char)'a';
    auto const copy = letter;
    auto loose = letter;
    auto function = next;
    auto once = ({ again: if (next() < 2) goto again; calls; });
    auto pair = (struct pair){3, 4};
    auto natural = 1u;
    static auto lasting = &calls;
    auto int plain = 2.5;
    int length = V(3), cells[6] = {[4] = 9};
    auto rows = (int (*)[length])cells;
    IS(1, HAS_TYPE(float, outer) && HAS_TYPE(char *, text) && HAS_TYPE(double, half));
    IS(1, HAS_TYPE(const char, letter) && HAS_TYPE(const char, copy) && HAS_TYPE(char, loose));
    IS(1, HAS_TYPE(Function, function) && HAS_TYPE(unsigned, natural) && HAS_TYPE(int, plain));
    IS(5000000005, big + half * 10);
    IS(22, 10 * once + *lasting);
    IS(8, sizeof pair + pair.b);
    IS(21, rows[1][1] + sizeof *rows);
    for (auto step = 0.25; step < 1; step *= 2) half += step;
    SAME(1.25, half);
    DONE;
}
