#include "check.h"
#include <stdnoreturn.h>

[[]];
[[nodiscard("it is the point"), maybe_unused]] static int twice([[maybe_unused]] int n) [[unsequenced]] {
    return 2 * n;
}
[[noreturn]] void stop(void);
struct [[gnu::packed]] tight { char c; [[deprecated]] int n [[maybe_unused]]; };
struct loose { char c; [[__gnu__::__aligned__(16)]] char far; };
enum [[maybe_unused]] kind { FIRST [[deprecated("no")]] = 4, SECOND };
typedef int [[other::thing(1, [2], {3})]] *[[]] Pointer [[unknown]];
static int grid [[maybe_unused]] [2] [[]] [3] [[]] = {{1, 2, 3}, {4, 5, 6}};
static void forget(int *n) { grid[0][0] = *n; }

int main(void) {
    int n = 0;
    switch (twice(1)) {
    [[]] case 2: n++; [[fallthrough]];
    [[]] default: [[]] n++;
    }
    [[maybe_unused]] again: [[]] if (++n < 5) [[]] goto again;
    for ([[maybe_unused]] int i = 0; i < 1; i++) [[]] { [[gnu::cleanup(forget)]] int last = 9; }
    IS(5, n);
    IS(5, sizeof(struct tight));
    IS(32, sizeof(struct loose));
    IS(15, SECOND + grid[1][2] + sizeof(Pointer));
    IS(9, grid[0][0]);
    IS(4, sizeof(int [[]]));
    DONE;
}
