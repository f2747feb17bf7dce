/* The operators and conversions of floating point, on the bits of their operands. */
#include <floating.h>

/* For operands that are not both finite: the first NaN, or else what is given. */
static u64 unless_nan(u64 a, u64 b, u64 otherwise) {
    return IS_NAN(a) ? a | QUIET_BIT : IS_NAN(b) ? b | QUIET_BIT : otherwise;
}

u64 __sum(u64 a, u64 b) {
    if (IS_FINITE(a) && IS_FINITE(b)) return __pack(__wide_add(__unpack(a), __unpack(b)));
    return unless_nan(a, b, IS_FINITE(a) ? b : IS_FINITE(b) || a == b ? a : INVALID_BITS);
}

u64 __difference(u64 a, u64 b) { return __sum(a, IS_NAN(b) ? b : b ^ JOINED(SIGN, 0)); }

u64 __product(u64 a, u64 b) {
    if (IS_FINITE(a) && IS_FINITE(b)) return __pack(__wide_multiply(__unpack(a), __unpack(b)));
    return unless_nan(
        a, b, IS_ZERO(a) || IS_ZERO(b) ? INVALID_BITS : (a ^ b) & JOINED(SIGN, 0) | INFINITE_BITS);
}

u64 __quotient(u64 a, u64 b) {
    if (IS_FINITE(a) && IS_FINITE(b) && !IS_ZERO(b))
        return __pack(__wide_divide(__unpack(a), __unpack(b)));
    u64 zero = (a ^ b) & JOINED(SIGN, 0);
    return unless_nan(a, b,
                      MAGNITUDE(a) == MAGNITUDE(b) ? INVALID_BITS
                      : IS_FINITE(b)               ? zero | INFINITE_BITS
                                                   : zero);
}

int __is_equal(u64 a, u64 b) { return a == b ? !IS_NAN(a) : IS_ZERO(a | b); }

int __is_less(u64 a, u64 b) {
    if (IS_NAN(a) || IS_NAN(b) || IS_ZERO(a | b)) return 0;
    return (int)HIGH(a | b) < 0 ? b < a : a < b;
}

int __is_at_most(u64 a, u64 b) { return __is_less(a, b) || __is_equal(a, b); }

#define FLOAT_FRACTION_AT_TOP(bits) ((bits) << (FLOAT_EXPONENT_BITS + 1))

u64 __widen(unsigned bits) {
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

unsigned __narrow(u64 bits) {
    enum { FRACTION = (1 << FLOAT_FRACTION_BITS) - 1 };
    if (IS_FINITE(bits)) return __pack_float(__unpack(bits));
    return HIGH(bits) & SIGN | FLOAT_INFINITE_BITS |
           (IS_NAN(bits) ? LOW((bits | QUIET_BIT) >> WIDENING) & FRACTION : 0);
}

static Wide from_integer(u64 n, int sign) {
    return __normalized(sign < 0 ? -n : n, TOP, sign & SIGN);
}

u64 __double_from_integer(u64 n, int sign) { return __pack(from_integer(n, sign)); }
unsigned __float_from_integer(u64 n, int sign) { return __pack_float(from_integer(n, sign)); }

/* What is out of range gives the lowest integer, as on an x86 processor. */
int __to_int(u64 bits) {
    int e = BIASED(bits) - BIAS;
    if (e < 0) return 0;
    if (e > 30) return INT_MIN;
    int n = (HIGH(bits << GUARD_BITS) | SIGN) >> (31 - e);
    return (int)HIGH(bits) < 0 ? -n : n;
}

long long __to_long(u64 bits) {
    Wide w = __unpack(bits);
    if (w.e < 0) return 0;
    if (w.e > TOP - 1) return LLONG_MIN;
    w.m >>= TOP - w.e;
    return w.sign ? -w.m : w.m;
}

u64 __to_unsigned_long(u64 bits) {
    Wide w = __unpack(bits);
    return w.sign || w.e < TOP ? __to_long(bits) : w.e == TOP ? w.m : 0;
}
