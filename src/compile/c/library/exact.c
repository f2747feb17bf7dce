/* The functions of <math.h> whose results IEEE 754 fixes to the last bit. */
#include <elementary.h>
#include <float.h>

double __out_of_domain(void) { return errno = EDOM, double_of(INVALID_BITS); }
double __pole(unsigned sign) { return errno = ERANGE, double_of(JOINED(sign, 0) | INFINITE_BITS); }

int __classify(double x, double least_normal) {
    u64 size = MAGNITUDE(bits_of(x));
    if (!IS_FINITE(size)) return IS_NAN(size) ? FP_NAN : FP_INFINITE;
    return !size ? FP_ZERO : size < bits_of(least_normal) ? FP_SUBNORMAL : FP_NORMAL;
}

int __builtin_isfinite(double x) { return IS_FINITE(bits_of(x)); }
int __builtin_isnan(double x) { return IS_NAN(bits_of(x)); }
int __builtin_signbit(double x) { return HIGH(bits_of(x)) >> 31; }
int __builtin_isinf(double x) {
    return MAGNITUDE(bits_of(x)) == INFINITE_BITS ? 1 - 2 * signbit(x) : 0;
}
int __builtin_isunordered(double x, double y) { return isnan(x) || isnan(y); }
int __builtin_islessgreater(double x, double y) { return x < y || x > y; }

double nan(const char *tag) { return NAN; }
double fabs(double x) { return double_of(MAGNITUDE(bits_of(x))); }
double copysign(double x, double y) {
    return double_of(MAGNITUDE(bits_of(x)) | bits_of(y) & JOINED(SIGN, 0));
}
double fmax(double x, double y) { return x < y || isnan(x) ? y : x; }
double fmin(double x, double y) { return x > y || isnan(x) ? y : x; }
double fmaximum_num(double x, double y) { return x == y && signbit(x) ? y : fmax(x, y); }
double fminimum_num(double x, double y) { return x == y && signbit(y) ? y : fmin(x, y); }
double fmaximum(double x, double y) { return isunordered(x, y) ? x + y : fmaximum_num(x, y); }
double fminimum(double x, double y) { return isunordered(x, y) ? x + y : fminimum_num(x, y); }

double fdim(double x, double y) {
    double difference = x <= y ? 0 : x - y;
    if (isinf(difference) && isfinite(x) && isfinite(y)) errno = ERANGE;
    return difference;
}

double trunc(double x) {
    u64 bits = bits_of(x);
    int e = BIASED(bits) - BIAS;
    return e > FRACTION_BITS - 1
               ? x
               : double_of(bits & (e < 0 ? JOINED(SIGN, 0) : -1ull << (FRACTION_BITS - e)));
}

double floor(double x) { return x < trunc(x) ? trunc(x) - 1 : trunc(x); }
double ceil(double x) { return -floor(-x); }
double round(double x) { return fabs(x - trunc(x)) >= 0.5 ? trunc(x) + copysign(1, x) : trunc(x); }
/* Adding so much leaves no bits for a fraction. */
double rint(double x) { return fabs(x) < 0x1p52 ? copysign(fabs(x) + 0x1p52 - 0x1p52, x) : x; }
double nearbyint(double x) { return rint(x); }
double roundeven(double x) { return rint(x); }
long lrint(double x) { return rint(x); }
long lround(double x) { return round(x); }
long long llrint(double x) { return rint(x); }
long long llround(double x) { return round(x); }

double modf(double x, double *whole_part) {
    *whole_part = trunc(x);
    return copysign(isinf(x) ? 0 : x - *whole_part, x);
}

/* So many doublings take any double out of range. */
enum { BEYOND_RANGE = 5000 };

static int has_exponent(double x) { return x != 0 && isfinite(x); }

double frexp(double x, int *exponent) {
    *exponent = has_exponent(x) ? wide(x).e + 1 : 0;
    return ldexp(x, -*exponent);
}

double ldexp(double x, int n) {
    return has_exponent(x) ? __finish(doubled(wide(x), n > BEYOND_RANGE    ? BEYOND_RANGE
                                                       : n < -BEYOND_RANGE ? -BEYOND_RANGE
                                                                           : n))
                           : x;
}
double scalbn(double x, int n) { return ldexp(x, n); }
double scalbln(double x, long n) { return ldexp(x, n); }
int ilogb(double x) {
    return has_exponent(x) ? wide(x).e : (errno = EDOM, isinf(x) ? INT_MAX : FP_ILOGB0);
}
double logb(double x) { return has_exponent(x) ? wide(x).e : x == 0 ? -INFINITY : x * x; }

static double towards(double x, double goal) {
    if (isunordered(x, goal) || x == goal) return isnan(x) ? x : goal;
    return x == 0 ? copysign(DBL_TRUE_MIN, goal)
                  : double_of(bits_of(x) + ((x < goal) == (x > 0) ? 1 : -1));
}

float __float_towards(float x, double goal) {
    if (isunordered(x, goal) || x == goal) return isnan(x) ? x : goal;
    unsigned bits = (FloatBits){.x = x}.bits;
    return x == 0 ? copysign((double)FLT_TRUE_MIN, goal)
                  : float_of(bits + ((x < goal) == (x > 0) ? 1 : -1));
}

double nextup(double x) { return towards(x, INFINITY); }
double nextdown(double x) { return towards(x, -INFINITY); }

/* As in glibc, a step from zero is no underflow. */
double nextafter(double x, double goal) {
    double next = towards(x, goal);
    if (x != 0 && islessgreater(x, goal) && !isnormal(next)) errno = ERANGE;
    return next;
}

float nexttowardf(float x, long double goal) {
    float next = __float_towards(x, goal);
    if (x != 0 && islessgreater(x, goal) && !isnormal(next)) errno = ERANGE;
    return next;
}

double nexttoward(double x, long double goal) { return nextafter(x, goal); }
float nextafterf(float x, float goal) { return nexttowardf(x, goal); }

double sqrt(double x) { return x < 0 ? __out_of_domain() : __builtin_square_root(x); }

/* Long division of the sizes, eleven bits at a time. */
static double remainder_of_sizes(double x, double y, unsigned *quotient) {
    Wide a = wide(x), b = wide(y);
    *quotient = 0;
    if (isinf(y) || !a.m || a.e < b.e) return fabs(x);
    u64 rest = a.m >> GUARD_BITS, divisor = b.m >> GUARD_BITS;
    for (int left = a.e - b.e, step = 0; step || left || rest >= divisor;
         left -= step = left < GUARD_BITS ? left : GUARD_BITS) {
        rest <<= step;
        *quotient = (*quotient << step) + rest / divisor;
        rest %= divisor;
    }
    return double_of(__pack(__normalized(rest, b.e + GUARD_BITS, 0)));
}

static int has_remainder(double x, double y) { return isfinite(x) && y != 0 && !isnan(y); }
static double without_remainder(double x, double y) {
    return isunordered(x, y) ? x + y : __out_of_domain();
}

double fmod(double x, double y) {
    unsigned quotient;
    return has_remainder(x, y) ? copysign(remainder_of_sizes(x, y, &quotient), x)
                               : without_remainder(x, y);
}

double remquo(double x, double y, int *low_bits) {
    if (!has_remainder(x, y)) return without_remainder(x, y);
    unsigned quotient;
    double rest = remainder_of_sizes(x, y, &quotient), beyond = fabs(y) - rest;
    if (rest > beyond || (rest == beyond && quotient & 1)) rest = -beyond, quotient++;
    *low_bits = signbit(x) == signbit(y) ? quotient & 7 : -(quotient & 7);
    return signbit(x) ? -rest : rest;
}

double remainder(double x, double y) {
    int low_bits;
    return remquo(x, y, &low_bits);
}

static LongProduct shifted_down(LongProduct n, int bits) {
    for (int step; bits > 0; bits -= step) {
        step = bits < 63 ? bits : 63;
        n = (LongProduct){__shift_sticky(n.low, step) | n.high << (64 - step), n.high >> step};
    }
    return n;
}

/* x * y + z in 128 bits, for finite numbers of which none is zero. */
static Wide fused(Wide x, Wide y, Wide z) {
    int product_e = x.e + y.e + 1, e = (product_e > z.e ? product_e : z.e) + 2;
    LongProduct a = shifted_down(__long_product(x.m, y.m), e - product_e),
                b = shifted_down((LongProduct){0, z.m}, e - z.e);
    unsigned sign = x.sign ^ y.sign;
    if (sign != z.sign) b = (LongProduct){-b.low, ~b.high + !b.low};
    a.low += b.low;
    a.high += b.high + (a.low < b.low);
    if (a.high >> 63) a = (LongProduct){-a.low, ~a.high + !a.low}, sign ^= SIGN;
    if (!a.high) return __normalized(a.low, e - 64, a.low ? sign : 0);
    Wide sum = __normalized(a.high, e, sign);
    sum.m |= __shift_sticky(a.low, 64 - (e - sum.e));
    return sum;
}

double fma(double x, double y, double z) {
    if (!has_exponent(x) || !has_exponent(y)) return x * y + z;
    return z == 0        ? x * y
           : isfinite(z) ? double_of(__pack(fused(wide(x), wide(y), wide(z))))
                         : z + z;
}

float fmaf(float x, float y, float z) {
    if (!has_exponent(x) || !has_exponent(y) || !has_exponent(z)) return (double)x * y + z;
    return float_of(__pack_float(fused(wide(x), wide(y), wide(z))));
}
