/* The operators that compiled code leaves to the library: signed division, and long shifts and
   divisions. */
#include <internal.h>

Division __divide_int(int n, int divisor) {
    Division result = __builtin_divide(n < 0 ? -n : n, divisor < 0 ? -divisor : divisor);
    if ((n | divisor) >= 0) return result;
    if (n < 0) result.rest = -result.rest;
    if ((n ^ divisor) < 0) result.quotient = -result.quotient;
    return result;
}

/* A word's shift takes only five bits of its count, and `~bits` is 31 less those. */
u64 __shift_left(u64 n, int bits) {
    if (bits & 32) return JOINED(LOW(n) << bits, 0);
    return JOINED(HIGH(n) << bits | LOW(n) >> 1 >> ~bits, LOW(n) << bits);
}

u64 __shift_right(u64 n, int bits) {
    if (bits & 32) return HIGH(n) >> bits;
    return JOINED(HIGH(n) >> bits, LOW(n) >> bits | HIGH(n) << 1 << ~bits);
}

u64 __shift_signed(u64 n, int bits) {
    u64 sign = (long long)n >> 63;
    return (n ^ sign) >> bits ^ sign;
}

LongDivision __divide_short(u64 n, unsigned divisor) {
    Division high = {0, HIGH(n)};
    if (high.rest >= divisor) high = __builtin_divide(high.rest, divisor);
    Division low = __builtin_divide_wide(JOINED(high.rest, n), divisor);
    return (LongDivision){JOINED(high.quotient, low.quotient), low.rest};
}

/* In two parts, so that a product beyond 64 bits shows. */
int __append_digit(u64 *n, unsigned base, unsigned digit) {
    u64 low = (u64)LOW(*n) * base + digit, high = (u64)HIGH(*n) * base + HIGH(low);
    *n = JOINED(high, low);
    return !!HIGH(high);
}

/* With a long divisor, its first 32 bits give a quotient that is at most one too large. */
LongDivision __divide_unsigned_long(u64 n, u64 divisor) {
    if (!HIGH(divisor)) return __divide_short(n, divisor);
    int zeros = __builtin_clz(HIGH(divisor));
    unsigned quotient =
        __builtin_divide_wide(n >> 1, HIGH(divisor << zeros)).quotient >> (31 - zeros);
    if (quotient) quotient--;
    n -= quotient * divisor;
    if (n >= divisor) return (LongDivision){(u64)quotient + 1, n - divisor};
    return (LongDivision){quotient, n};
}

LongDivision __divide_long(long long n, long long divisor) {
    int sign = HIGH(n), other_sign = HIGH(divisor);
    LongDivision result =
        __divide_unsigned_long(sign < 0 ? -n : n, other_sign < 0 ? -divisor : divisor);
    if (sign < 0) result.rest = -result.rest;
    if ((sign ^ other_sign) < 0) result.quotient = -result.quotient;
    return result;
}
