#include "check.h"
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

int main(void) {
    int a, b;
    long long wide;
    float f;
    double d;
    char s[20], *end;
    IS(2, sscanf(" 12,-3", "%d,%d", &a, &b));
    IS(9, a + b);
    IS(24, (sscanf("0x10 010", "%i %i", &a, &b), a + b));
    IS(357, (sscanf("12345", "%2d%d", &a, &b), a + b));
    IS(-9000000000, (sscanf("-9000000000", "%lld", &wide), wide));
    IS(INT_MAX, (sscanf("99999999999", "%d", &a), a));
    IS(0, sscanf("x", "%d", &a));
    IS(EOF, sscanf("  ", "%d", &a));
    IS(4, (sscanf("ab 1 c", "%*s %d%n", &a, &b), b));
    TEXT("abc", (sscanf("abcdef", "%3s", s), s));
    TEXT("a b", (sscanf("a b,c", "%[^,]", s), s));
    TEXT("]b", (sscanf("]bz", "%[]a-c]", s), s));
    IS(' ', (sscanf(" x", "%c", s), *s));
    SAME(0.1f, (sscanf("0.1", "%f", &f), f));
    SAME(-1500, (sscanf("-1.5e+3x", "%lf%c", &d, s), d));
    IS('x', *s);
    SAME(1.2, (sscanf("1.25", "%3lf", &d), d));
    SAME(INFINITY, (sscanf("Infinity", "%lg", &d), d));
    IS(0, sscanf(".", "%f", &f));
    IS(-255, strtol(" -0xFFg", &end, 0));
    TEXT("g", end);
    TEXT("x", (strtol("0x", &end, 16), end));
    IS(35, strtol("z", 0, 36));
    IS(0, strtol("1", 0, 37));
    IS(ERANGE, (errno = 0, strtol("2147483648", 0, 10), errno));
    IS(LLONG_MIN, strtoll("-99999999999999999999", 0, 10));
    IS(4294967295, strtoul("-1", 0, 10));
    SAME(0x1p53, strtod("9007199254740993", 0));
    SAME(0x1.0000000000001p53, strtod("9007199254740993.000000000000000000000000001", 0));
    SAME(0x1p-1074, strtod("2.4703282292062328e-324", 0));
    SAME(0, strtod("2.4703282292062327e-324", 0));
    SAME(0x1.000002p0, strtof("1.00000005960464477539062500001", 0));
    SAME(-INFINITY, strtod("-1e999999999999", 0));
    SAME(3, strtod("0x1.8p1", 0));
    TEXT("e+", (strtod("1e+", &end), end));
    TEXT("-", (strtod("-", &end), end));
    TEXT("!", (strtod("nan(1)!", &end), end));
    DONE;
}
