/* Lists of more than sixteen plain numbers, which the compiler reads at once. */
#include "check.h"

#define COUNT(...) sizeof((int[]){__VA_ARGS__}) / sizeof(int)
#define TWENTIETH(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, ...) t
#define FIRST(a, ...) #a

static const signed char bytes[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 0xFF, -3, 010, 300};
static long long longs[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6, 7, 4294967295, -7, -0x80000000, 0xFFFFFFFF, 2 * 3, 4};
static double doubles[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6, 7, 0xFFFFFFFF, -7, 0.5};
static _Bool truths[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6, 256, 0, 2, 0};
static short rows[][7] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, -18, 19, 20, 21, 22,};
static struct { char tag; int pair[2]; unsigned bits : 3; } records[] = {
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20};
static int edited[30] = {[2] = 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, [9] = -1, -2};
static struct { char few[3]; char after; } too_many = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1}, 42};
static int one[1] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1};
static char *nulls[] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, "x"};
static int chosen[] = {
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17,
#if 0
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17,
#endif
    100 +
#define COMMA ,
    18, 19, /* a remark */ 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, __LINE__,
};

int main(void) {
    int local[] = {V(5), 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, -18, V(19)};
    int last = 0;
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, last = 19;
    IS(19, last);
    IS(21, sizeof bytes);
    IS(-1 - 30 + 800 + 44000, bytes[V(17)] + 10 * bytes[V(18)] + 100 * bytes[V(19)] + 1000 * bytes[V(20)]);
    IS(4294967295, longs[V(17)]);
    IS(-7, longs[V(18)]);
    IS(0x80000000, longs[V(19)]);
    IS(0xFFFFFFFF + 10LL, longs[V(20)] + longs[V(21)] + longs[V(22)]);
    SAME(4294967288.5, doubles[V(17)] + doubles[V(18)] + doubles[V(19)]);
    IS(3, truths[V(2)] + truths[V(16)] + truths[V(17)] + truths[V(18)]);
    IS(56, sizeof rows);
    IS(4, rows[V(2)][4] + rows[V(3)][1] + rows[V(3)][2]);
    IS(6, sizeof records / sizeof *records);
    IS(1471, 100 * records[V(3)].pair[1] + 10 * records[V(3)].bits + records[V(0)].pair[0]);
    IS(8 - 1 - 2 + 11 + 21, edited[V(8)] + edited[V(9)] + edited[V(10)] + edited[V(11)] + edited[V(21)]);
    IS(46, too_many.few[V(2)] + too_many.after + one[V(0)]);
    IS('x', nulls[V(18)] ? 0 : *nulls[V(19)]);
    IS(38, sizeof chosen / sizeof *chosen);
    IS(118 + 36 + 26, chosen[V(18)] + chosen[V(36)] + chosen[V(37)]);
    IS(5 + 17 - 18 + 19, local[V(0)] + local[V(17)] + local[V(18)] + local[V(19)]);
    IS(20, COUNT(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20));
    IS(20, TWENTIETH(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21));
    TEXT("{1", FIRST({1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20}));
    DONE;
}
