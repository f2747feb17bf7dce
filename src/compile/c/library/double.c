/* The operators and conversions of floating point, on the bits of their operands.

   No program is linked with these: the computer's block of floating point was compiled from them.
   So each takes and gives numbers of two words, and none may use memory. */
#include <floating.h>

/* For operands that are not both finite: the first NaN, or else what is given. */
static u64 unless_nan(u64 a, u64 b, u64 otherwise) {
    return IS_NAN(a) ? a | QUIET_BIT : IS_NAN(b) ? b | QUIET_BIT : otherwise;
}

u64 __float_add(u64 a, u64 b) {
    if (IS_FINITE(a) && IS_FINITE(b)) return __pack(__wide_add(__unpack(a), __unpack(b)));
    return unless_nan(a, b, IS_FINITE(a) ? b : IS_FINITE(b) || a == b ? a : INVALID_BITS);
}

u64 __float_subtract(u64 a, u64 b) { return __float_add(a, IS_NAN(b) ? b : b ^ JOINED(SIGN, 0)); }

u64 __float_multiply(u64 a, u64 b) {
    if (IS_FINITE(a) && IS_FINITE(b)) return __pack(__wide_multiply(__unpack(a), __unpack(b)));
    return unless_nan(
        a, b, IS_ZERO(a) || IS_ZERO(b) ? INVALID_BITS : (a ^ b) & JOINED(SIGN, 0) | INFINITE_BITS);
}

u64 __float_divide(u64 a, u64 b) {
    if (IS_FINITE(a) && IS_FINITE(b) && !IS_ZERO(b))
        return __pack(__wide_divide(__unpack(a), __unpack(b)));
    u64 zero = (a ^ b) & JOINED(SIGN, 0);
    return unless_nan(a, b,
                      MAGNITUDE(a) == MAGNITUDE(b) ? INVALID_BITS
                      : IS_FINITE(b)               ? zero | INFINITE_BITS
                                                   : zero);
}

u64 __float_is_equal(u64 a, u64 b) { return a == b ? !IS_NAN(a) : IS_ZERO(a | b); }

u64 __float_is_less(u64 a, u64 b) {
    if (IS_NAN(a) || IS_NAN(b) || IS_ZERO(a | b)) return 0;
    return (int)HIGH(a | b) < 0 ? b < a : a < b;
}

u64 __float_is_at_most(u64 a, u64 b) { return __float_is_less(a, b) || __float_is_equal(a, b); }

#define FLOAT_FRACTION_AT_TOP(bits) ((bits) << (FLOAT_EXPONENT_BITS + 1))

u64 __float_widen(u64 operand) {
    unsigned bits = operand;
    enum { NARROWER_EXPONENT = EXPONENT_BITS - FLOAT_EXPONENT_BITS };
    enum { MORE_BIAS = (BIAS - FLOAT_BIAS) << HIGH_FRACTION_BITS };
    unsigned biased = FLOAT_BIASED(bits);
    unsigned sign = bits & SIGN;
    if (!biased)
        return __pack(__normalized(JOINED(FLOAT_FRACTION_AT_TOP(bits), 0), -FLOAT_BIAS, sign));
    u64 result =
        JOINED(sign | (bits << 1 >> (NARROWER_EXPONENT + 1)) + MORE_BIAS, bits << WIDENING);
    return biased < FLOAT_INFINITE_EXPONENT
               ? result
               : result | INFINITE_BITS | (FLOAT_FRACTION_AT_TOP(bits) ? QUIET_BIT : 0);
}

u64 __float_narrow(u64 bits) {
    enum { FRACTION = (1 << FLOAT_FRACTION_BITS) - 1 };
    if (IS_FINITE(bits)) return __pack_float(__unpack(bits));
    return HIGH(bits) & SIGN | FLOAT_INFINITE_BITS |
           (IS_NAN(bits) ? LOW((bits | QUIET_BIT) >> WIDENING) & FRACTION : 0);
}

#define ON_SINGLES(operation) __float_narrow(operation(__float_widen(a), __float_widen(b)))

u64 __float_add_single(u64 a, u64 b) { return ON_SINGLES(__float_add); }
u64 __float_subtract_single(u64 a, u64 b) { return ON_SINGLES(__float_subtract); }
u64 __float_multiply_single(u64 a, u64 b) { return ON_SINGLES(__float_multiply); }
u64 __float_divide_single(u64 a, u64 b) { return ON_SINGLES(__float_divide); }

u64 __float_from_long(u64 n) {
    unsigned sign = HIGH(n) & SIGN;
    return __pack(__normalized(sign ? -n : n, TOP, sign));
}

u64 __float_from_int(u64 n) { return __float_from_long((int)n); }

/* The estimate gives 54 bits, which are put right by their square. The low half of that is enough.
 */
u64 __float_square_root(u64 bits) {
    enum { ROOT_SHIFT = 2 * (FRACTION_BITS + 1) - TOP };
    if (IS_NAN(bits)) return bits | QUIET_BIT;
    if (IS_ZERO(bits) || bits == INFINITE_BITS) return bits;
    if (HIGH(bits) & SIGN) return INVALID_BITS;
    Wide w = __unpack(bits), estimate = __wide_sqrt(w);
    u64 root = estimate.m >> (GUARD_BITS - 1 + (w.e >> 1) - estimate.e);
    long long rest = (w.m << (ROOT_SHIFT + (w.e & 1))) - root * root;
    for (; rest < 0; rest += 2 * root + 1) root--;
    for (; rest > 2 * root; root++) rest -= 2 * root + 1;
    return __pack((Wide){root << (GUARD_BITS - 1) | !!rest, w.e >> 1, 0});
}

/* What is out of range gives the lowest integer, as on an x86 processor. */
u64 __float_to_int(u64 bits) {
    int e = BIASED(bits) - BIAS;
    if (e < 0) return 0;
    if (e > 30) return SIGN;
    unsigned n = (HIGH(bits << GUARD_BITS) | SIGN) >> (31 - e);
    return (int)HIGH(bits) < 0 ? -n : n;
}

u64 __float_to_long(u64 bits) {
    Wide w = __unpack(bits);
    if (w.e < 0) return 0;
    if (w.e > TOP - 1) return LLONG_MIN;
    w.m >>= TOP - w.e;
    return w.sign ? -w.m : w.m;
}
