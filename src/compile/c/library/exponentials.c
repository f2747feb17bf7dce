/* Powers, logarithms and roots. */
#include <elementary.h>

/* The first 32 bits. */
#define ROOT_OF_TWO 0xB504F333
/* With so many terms each series has 64 bits right. */
enum { GROWTH_TERMS = 16, LOG_TERMS = 12 };
/* From 2^14 on, e^x is as good as 2^30000, which is far beyond all doubles. */
enum { HUGE_ARGUMENT = 14, HUGE_RESULT = 30000 };
enum { MOST_MULTIPLIED = 32 };

#define LN10 ((Wide){0x935D8DDDAAA8AC17, 1, 0})
#define TWO_OVER_LN2 ((Wide){0xB8AA3B295C17F0BC, 1, 0})
/* The first has so few bits that its multiples are exact. */
#define LN2_HIGH ((Wide){0xB17217F700000000, -1, 0})
#define LN2_LOW ((Wide){0xD1CF79ABC9E3B398, -33, 0})

double __finish(Wide w) {
    u64 bits = __pack(w);
    if (!IS_FINITE(bits) || (IS_ZERO(bits) && w.m)) errno = ERANGE;
    return double_of(bits);
}

/* e^x - 1, for a size up to a half. */
static Wide growth(Wide x) {
    return multiply(x,
                    __series(x, __inverse_factorials + 1, __inverse_factorials + GROWTH_TERMS, 1));
}

Wide __exp(Wide high, Wide low) {
    Wide x = add(high, low), halves = multiply(x, TWO_OVER_LN2);
    if (!is_below(x, HUGE_ARGUMENT)) return POWER_OF_TWO(x.sign ? -HUGE_RESULT : HUGE_RESULT);
    int twos = is_below(halves, 0) ? 0 : (HIGH(halves.m) >> (31 - halves.e)) + 1 >> 1;
    if (x.sign) twos = -twos;
    Wide rest = add(subtract(high, multiply(whole(twos), LN2_HIGH)),
                    subtract(low, multiply(whole(twos), LN2_LOW)));
    return doubled(add(ONE, growth(rest)), twos);
}

static Wide exp_less_one(Wide x) {
    return is_below(x, -1) ? growth(x) : subtract(__exp(x, (Wide){0}), ONE);
}

/* log(1 + f) is 2s + 2s^3/3 + ..., with s = f / (2 + f). This is all but the first term. */
static Wide log_tail(Wide s) {
    Wide square = multiply(s, s);
    return multiply(multiply(doubled(s, 1), square), __odd_series(square, LOG_TERMS));
}

static Wide log_near_one(Wide f) {
    Wide s = divide(f, add(TWO, f));
    return add(doubled(s, 1), log_tail(s));
}

/* The power of two that is nearest by ratio. */
static int nearest_exponent(Wide x) { return x.e + (HIGH(x.m) > ROOT_OF_TWO); }

Wide __log(Wide x) {
    int twos = nearest_exponent(x);
    return add(multiply(whole(twos), LN2), log_near_one(subtract(doubled(x, -twos), ONE)));
}

Wide __log1p(Wide x) { return is_below(x, -2) ? log_near_one(x) : __log(add(ONE, x)); }

/* The logarithm is multiplied by up to a thousand, so it is kept in two parts, of which the first
   is short enough to give exact products. */
Wide __pow(Wide x, Wide y) {
    int twos = nearest_exponent(x);
    Wide f = subtract(doubled(x, -twos), ONE), sum = add(TWO, f), s = divide(f, sum);
    Wide left_over = subtract(subtract(f, multiply(head(s), head(sum))),
                              multiply(head(s), subtract(sum, head(sum))));
    Wide first = multiply(whole(twos), LN2_HIGH), second = doubled(head(s), 1),
         high = head(add(first, second));
    Wide low = add(add(subtract(first, high), second), multiply(whole(twos), LN2_LOW));
    low = add(add(low, doubled(divide(left_over, sum), 1)), log_tail(s));
    return __exp(multiply(head(y), high),
                 add(multiply(subtract(y, head(y)), high), multiply(y, low)));
}

double __exp_of_special(double x) { return x < 0 ? 0 : x + x; }

double exp(double x) {
    return isfinite(x) ? __finish(__exp(wide(x), (Wide){0})) : __exp_of_special(x);
}
double expm1(double x) {
    return isfinite(x) ? __finish(exp_less_one(wide(x))) : __exp_of_special(x) - 1;
}
double exp2(double x) { return pow(2, x); }
double exp10(double x) { return pow(10, x); }

double __log_of_special(double x) {
    return x < 0 ? __out_of_domain() : x == 0 ? __pole(SIGN) : x + x;
}

static double log_in(double x, Wide log_of_base) {
    return x > 0 && isfinite(x) ? __finish(divide(__log(wide(x)), log_of_base))
                                : __log_of_special(x);
}

double log(double x) {
    return x > 0 && isfinite(x) ? __finish(__log(wide(x))) : __log_of_special(x);
}
double log2(double x) { return log_in(x, LN2); }
double log10(double x) { return log_in(x, LN10); }
double log1p(double x) {
    return x == 0 ? x : x > -1 && isfinite(x) ? __finish(__log1p(wide(x))) : log(1 + x);
}

double pow(double x, double y) {
    if (x == 1 || y == 0) return 1;
    if (isnan(x) || isnan(y)) return x + y;
    if (isinf(y)) return x == -1 ? 1 : fabs(x) < 1 == y < 0 ? INFINITY : 0;
    int is_whole = trunc(y) == y;
    unsigned sign = signbit(x) && is_whole && trunc(y / 2) != y / 2 ? SIGN : 0;
    if (x == 0 && y < 0) return __pole(sign);
    if (x == 0 || isinf(x))
        return double_of(JOINED(sign, 0) | (x != 0 && y > 0 ? INFINITE_BITS : 0));
    if (x < 0 && !is_whole) return __out_of_domain();
    if (!is_whole || y < 0 || y > MOST_MULTIPLIED)
        return __finish(with_sign(__pow(wide(fabs(x)), wide(y)), sign));
    Wide product = ONE;
    for (int left = y; left; left--) product = multiply(product, wide(x));
    return __finish(product);
}

double cbrt(double x) {
    if (x == 0 || !isfinite(x)) return x + x;
    Wide w = wide(x), size = {w.m, w.e % 3, 0};
    return __finish(
        with_sign(doubled(__exp(divide(__log(size), whole(3)), (Wide){0}), w.e / 3), w.sign));
}

double hypot(double x, double y) {
    if (isinf(x) || isinf(y)) return INFINITY;
    if (isnan(x) || isnan(y)) return x + y;
    return __finish(__wide_sqrt(add(multiply(wide(x), wide(x)), multiply(wide(y), wide(y)))));
}

double sinh(double x) {
    if (!isfinite(x)) return x + x;
    Wide less = exp_less_one(wide(fabs(x)));
    return __finish(with_sign(doubled(add(less, divide(less, add(less, ONE))), -1), wide(x).sign));
}

double cosh(double x) {
    if (!isfinite(x)) return fabs(x + x);
    Wide power = __exp(wide(x), (Wide){0});
    return __finish(doubled(add(power, divide(ONE, power)), -1));
}

double tanh(double x) {
    if (isnan(x)) return x + x;
    Wide less = exp_less_one(doubled(wide(fabs(x)), 1));
    return __finish(with_sign(divide(less, add(less, TWO)), wide(x).sign));
}

double asinh(double x) {
    if (x == 0 || !isfinite(x)) return x + x;
    Wide size = wide(fabs(x)), square = multiply(size, size);
    Wide more = divide(square, add(ONE, __wide_sqrt(add(ONE, square))));
    return __finish(with_sign(__log1p(add(size, more)), wide(x).sign));
}

double acosh(double x) {
    if (x < 1) return __out_of_domain();
    if (!isfinite(x)) return x + x;
    Wide above = subtract(wide(x), ONE);
    return __finish(__log1p(add(above, __wide_sqrt(multiply(above, add(above, TWO))))));
}

double atanh(double x) {
    if (fabs(x) > 1) return __out_of_domain();
    if (fabs(x) == 1) return __pole(wide(x).sign);
    if (x == 0 || isnan(x)) return x + x;
    Wide size = wide(fabs(x));
    return __finish(with_sign(doubled(__log1p(divide(doubled(size, 1), subtract(ONE, size))), -1),
                              wide(x).sign));
}
