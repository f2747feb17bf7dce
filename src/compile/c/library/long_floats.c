/* The conversions between floats and long integers that the computer lacks. */
#include <floating.h>

/* A lost bit is kept in the lowest, so that the number still rounds as it should. */
static long long halved(u64 n) { return n >> 1 | (n & 1); }

double __double_from_unsigned_long(u64 n) {
    return HIGH(n) & SIGN ? 2.0 * halved(n) : (long long)n;
}

/* With no more bits than a double has, a number is rounded only once on its way to a float. */
float __single_from_unsigned_long(u64 n) {
    enum { LOW_BITS = (1 << GUARD_BITS) - 1 };
    if (n >> (FRACTION_BITS + 1)) n = (n | ((n & LOW_BITS) + LOW_BITS)) & ~(u64)LOW_BITS;
    return __double_from_unsigned_long(n);
}

float __single_from_long(long long n) {
    return n < 0 ? -__single_from_unsigned_long(-n) : __single_from_unsigned_long(n);
}

/* What is out of range gives what gcc's code for an x86 processor does. */
u64 __to_unsigned_long(double x) {
    return x >= 0x1p63 ? (long long)(x - 0x1p63) ^ JOINED(SIGN, 0) : (long long)x;
}
