/* What C23 has made keywords, as an older program's own names. */
#include "check.h"
#include <stddef.h>

static earlier(bool, other) char *bool; { return *bool + other; }
*counter() { static int count = 4; return &count; }
(*chosen)() = earlier;

typedef enum { true = 5, false } bool;
#define nullptr 0
struct words { int constexpr, alignas; char thread_local[2], *typeof_unqual; };
static int alignof(int n) { return n + 1; }
int static_assert(int n) { return n + 2; }
static int unreachable = 3;

int main(void) {
    bool flag = false;
    int constexpr = 1, alignas = 2, thread_local;
    auto count = 7, spare;
    struct words words = {.constexpr = 8};
    thread_local = spare = constexpr * alignas;
    static_assert(1);
    IS(10, sizeof flag + flag);
    IS(5, true + nullptr);
    IS(7, alignof(thread_local) + static_assert(2));
    IS(18, words.constexpr + count + unreachable);
    IS('e', chosen("a", *counter()));
    DONE;
}
