/* Arithmetic on wide numbers, on which both the operators and <math.h> are built. */
#include <floating.h>

LongProduct __long_product(u64 a, u64 b) {
    u64 low = (u64)LOW(a) * LOW(b);
    u64 first = (u64)HIGH(a) * LOW(b) + HIGH(low), second = (u64)LOW(a) * HIGH(b) + LOW(first);
    return (LongProduct){JOINED(second, low), (u64)HIGH(a) * HIGH(b) + HIGH(first) + HIGH(second)};
}

u64 __shift_sticky(u64 n, unsigned bits) {
    if (bits > 63) return !!n;
    if (bits > 31) n = HIGH(n) | !!LOW(n);
    return JOINED(HIGH(n) >> bits,
                  LOW(n) >> bits | HIGH(n) << 1 << ~bits | !!(LOW(n) << 1 << ~bits));
}

Wide __normalized(u64 m, int e, unsigned sign) {
    if (!HIGH(m)) m <<= 32, e -= 32;
    int zeros = __builtin_clz(HIGH(m));
    return (Wide){JOINED(HIGH(m) << zeros | LOW(m) >> 1 >> ~zeros, LOW(m) << zeros), e - zeros,
                  sign};
}

Wide __unpack(u64 bits) {
    int biased = BIASED(bits);
    if (!biased) return __normalized(bits << (EXPONENT_BITS + 1), -BIAS, HIGH(bits) & SIGN);
    return (Wide){bits << GUARD_BITS | JOINED(SIGN, 0), biased - BIAS, HIGH(bits) & SIGN};
}

/* The top bit of the mantissa adds one to the exponent, and so does a carry out of the rounding. */
u64 __pack(Wide w) {
    enum { HALF = 1 << (GUARD_BITS - 1) };
    unsigned biased = w.e + (BIAS - 1);
    if (!HIGH(w.m)) return JOINED(w.sign, 0);
    if (biased > INFINITE_EXPONENT - 2) {
        if (w.e > 0) return JOINED(w.sign, 0) | INFINITE_BITS;
        w.m = __shift_sticky(w.m, -biased);
        biased = 0;
    }
    u64 bits = JOINED(w.sign + (biased << HIGH_FRACTION_BITS) + (HIGH(w.m) >> GUARD_BITS),
                      w.m >> GUARD_BITS);
    if ((LOW(w.m) & (2 * HALF - 1)) + (LOW(bits) & 1) > HALF) bits++;
    return bits;
}

unsigned __pack_float(Wide w) {
    enum { LOST_BITS = 31 - FLOAT_FRACTION_BITS, HALF = 1 << (LOST_BITS - 1) };
    unsigned biased = w.e + (FLOAT_BIAS - 1), m = HIGH(w.m) | !!LOW(w.m);
    if (!m) return w.sign;
    if (biased > FLOAT_INFINITE_EXPONENT - 2) {
        if (w.e > 0) return w.sign | FLOAT_INFINITE_BITS;
        m = __shift_sticky(m, -biased);
        biased = 0;
    }
    unsigned bits = w.sign + (biased << FLOAT_FRACTION_BITS) + (m >> LOST_BITS);
    return bits + ((m & (2 * HALF - 1)) + (bits & 1) > HALF);
}

Wide __wide_add(Wide a, Wide b) {
    if (!HIGH(b.m)) {
        if (!HIGH(a.m)) a.sign &= b.sign;
        return a;
    }
    if (!HIGH(a.m)) return b;
    if (a.e == b.e ? a.m < b.m : a.e < b.e) {
        Wide larger = b;
        b = a;
        a = larger;
    }
    b.m = __shift_sticky(b.m, a.e - b.e);
    if (a.sign != b.sign) {
        a.m -= b.m;
        return __normalized(a.m, a.e, a.m ? a.sign : 0);
    }
    a.m += b.m;
    if ((int)HIGH(a.m) >= 0 || a.m < b.m) a.m = a.m >> 1 | JOINED(SIGN, LOW(a.m) & 1), a.e++;
    return a;
}

Wide __wide_multiply(Wide a, Wide b) {
    LongProduct product = __long_product(a.m, b.m);
    Wide result = {product.high, a.e + b.e + 1, a.sign ^ b.sign};
    if ((int)HIGH(result.m) >= 0) result.m = result.m << 1 | HIGH(product.low) >> 31, result.e--;
    result.m |= !!product.low;
    return result;
}

/* One step of long division in base 2^32, for a rest below the divisor. The divisor's first word
   gives a guess that is at most two too large. */
static LongDivision next_digit(u64 rest, u64 divisor) {
    unsigned digit =
        HIGH(rest) == HIGH(divisor) ? -1 : __builtin_divide_wide(rest, HIGH(divisor)).quotient;
    u64 taken = (u64)digit * LOW(divisor);
    rest -= (u64)digit * HIGH(divisor);
    while (!HIGH(rest) && taken > rest << 32) digit--, taken -= LOW(divisor), rest += HIGH(divisor);
    return (LongDivision){digit, (rest << 32) - taken};
}

Wide __wide_divide(Wide a, Wide b) {
    int is_above_one = a.m >= b.m;
    LongDivision first = next_digit(is_above_one ? a.m - b.m : a.m, b.m),
                 second = next_digit(first.rest, b.m);
    u64 m = JOINED(first.quotient, second.quotient) | !!second.rest;
    if (is_above_one) m = m >> 1 | JOINED(SIGN, LOW(m) & 1);
    return (Wide){m, a.e - b.e - !is_above_one, a.sign ^ b.sign};
}

/* Newton's method: from above on integers for the first word, and then once on wide numbers. */
Wide __wide_sqrt(Wide w) {
    if (!w.m) return w;
    u64 square = w.e & 1 ? w.m : w.m >> 1;
    unsigned root = -1;
    while (HIGH(square) < root) {
        unsigned other = __builtin_divide_wide(square, root).quotient;
        if (other >= root) break;
        root = other + (root - other) / 2;
    }
    Wide guess = __normalized(JOINED(root, 0), w.e >> 1, 0),
         twice = __wide_add(guess, __wide_divide(w, guess));
    twice.e--;
    return twice;
}
