#include "check.h"

struct shape { int sides; struct { short x, y; } corner; unsigned low : 3; int high : 5; char name[4]; };
constexpr int SIDE = 3;
constexpr int AREA = SIDE * SIDE;
static constexpr double HALF = 0.5;
constexpr auto LARGE = 1ull << 40;
constexpr struct shape square = {4, {.y = -2}, 5, -7, "abc"};
constexpr struct shape twin = square;
constexpr typeof(square.corner) corner = square.corner;
constexpr int *nothing = nullptr;
constexpr int primes[] = {2, 3, 5};
constexpr char word[] = "word";

static int grid[AREA][twin.sides];
static double negative = -HALF;
enum { WIDTH = SIDE + square.corner.x - corner.y };
struct narrow { int bits : SIDE; };
static_assert(LARGE >> 40 == 1 && square.low == 5 && square.high == -7 && square.low - 6 < 0);
static_assert((constexpr int){6} == 6 && (constexpr struct shape){8}.sides == 8);

static int *counter(void) { return &(static int){10}; }

int main(void) {
    constexpr int LOCAL = SIDE + 1;
    static int row[LOCAL] = {[LOCAL - 1] = LOCAL};
    switch (V(4)) {
    case SIDE: row[0] = 1; break;
    case LOCAL: row[0] = 2;
    }
    IS(144, sizeof grid);
    IS(24, 10 * row[0] + row[3]);
    IS(5, WIDTH);
    SAME(-0.5, negative);
    IS(5, primes[V(2)] + (nothing != nullptr));
    IS(4, *V(&LOCAL));
    IS(1, _Generic(&SIDE, const int *: 1, default: 0) && _Generic(&nothing, int *const *: 1));
    TEXT("abc", twin.name);
    TEXT("word", word);
    ++*counter();
    IS(11, *counter());
    IS(7, (register int){7});
    IS(8, sizeof (static int[]){1, 2});
    DONE;
}
