/* Complex arithmetic, and the roots, powers and logarithms of <complex.h>. */
#include <complex.h>
#include <elementary.h>

#define IS_WHOLLY_FINITE(x, y) (isfinite(x) && isfinite(y))

/* One with its sign for an infinity, and else zero with its sign. */
static double direction(double x) { return copysign(isinf(x) ? 1 : 0, x); }
static double unless_nan(double x) { return isnan(x) ? copysign(0, x) : x; }

static double rounded(Wide w) { return double_of(__pack(w)); }

static Wide sum_of_products(double a, double b, double c, double d) {
    return add(multiply(wide(a), wide(b)), multiply(wide(c), wide(d)));
}

/* An infinity times anything but zero is infinite, even where the usual formula gives NaN. */
double complex __complex_product(double a, double b, double c, double d) {
    double x = a * c - b * d, y = a * d + b * c;
    if (!isnan(x) || !isnan(y)) return CMPLX(x, y);
    int left_is_infinite = isinf(a) || isinf(b), right_is_infinite = isinf(c) || isinf(d);
    int overflows = isinf(a * c) || isinf(b * d) || isinf(a * d) || isinf(b * c);
    if (!left_is_infinite && !right_is_infinite && !overflows) return CMPLX(x, y);
    a = left_is_infinite ? direction(a) : unless_nan(a);
    b = left_is_infinite ? direction(b) : unless_nan(b);
    c = right_is_infinite ? direction(c) : unless_nan(c);
    d = right_is_infinite ? direction(d) : unless_nan(d);
    return INFINITY * CMPLX(a * c - b * d, a * d + b * c);
}

float complex __complex_float_product(float a, float b, float c, float d) {
    float x = a * c - b * d, y = a * d + b * c;
    return isnan(x) && isnan(y) ? __complex_product(a, b, c, d) : CMPLXF(x, y);
}

/* Smith's method, which gives a zero the sign that gcc's does. The divisor is `larger` times
   1 + ratio i, or times ratio + i if it is steep. */
static double complex finite_quotient(Wide a, Wide b, double larger, double smaller, int is_steep) {
    Wide ratio = divide(wide(smaller), wide(larger));
    Wide size = add(wide(larger), multiply(wide(smaller), ratio));
    Wide x = is_steep ? add(multiply(a, ratio), b) : add(a, multiply(b, ratio));
    Wide y = is_steep ? subtract(multiply(b, ratio), a) : subtract(b, multiply(a, ratio));
    return CMPLX(rounded(divide(x, size)), rounded(divide(y, size)));
}

double complex __complex_quotient(double a, double b, double c, double d) {
    if (c == 0 && d == 0) return copysign(INFINITY, c) * CMPLX(a, b);
    if (IS_WHOLLY_FINITE(a, b) && IS_WHOLLY_FINITE(c, d)) {
        int is_steep = fabs(c) < fabs(d);
        return finite_quotient(wide(a), wide(b), is_steep ? d : c, is_steep ? c : d, is_steep);
    }
    double scale = NAN;
    if ((isinf(a) || isinf(b)) && IS_WHOLLY_FINITE(c, d)) {
        a = direction(a);
        b = direction(b);
        scale = INFINITY;
    } else if ((isinf(c) || isinf(d)) && IS_WHOLLY_FINITE(a, b)) {
        c = direction(c);
        d = direction(d);
        scale = 0;
    }
    return scale * CMPLX(a * c + b * d, b * c - a * d);
}

double creal(double complex z) { return __real__ z; }
double cimag(double complex z) { return __imag__ z; }
double cabs(double complex z) { return hypot(creal(z), cimag(z)); }
double carg(double complex z) { return atan2(cimag(z), creal(z)); }
double complex conj(double complex z) { return ~z; }

double complex cproj(double complex z) {
    return isinf(creal(z)) || isinf(cimag(z)) ? CMPLX(INFINITY, copysign(0, cimag(z))) : z;
}

double complex csqrt(double complex z) {
    double x = creal(z), y = cimag(z), larger, smaller;
    if (isinf(y)) return CMPLX(INFINITY, y);
    if (isinf(x)) {
        larger = INFINITY;
        smaller = fabs(0 * y);
    } else if (isunordered(x, y)) {
        return CMPLX(NAN, NAN);
    } else if (z == 0) {
        return CMPLX(0, y);
    } else {
        Wide size = __wide_sqrt(sum_of_products(x, x, y, y));
        Wide root = __wide_sqrt(doubled(add(size, wide(fabs(x))), -1));
        larger = rounded(root);
        smaller = rounded(divide(wide(fabs(y)), doubled(root, 1)));
    }
    return x < 0 ? CMPLX(smaller, copysign(larger, y)) : CMPLX(larger, copysign(smaller, y));
}

double complex cexp(double complex z) {
    double x = creal(z), y = cimag(z);
    if (y == 0) return CMPLX(exp(x), y);
    if (!isfinite(y))
        return x == -INFINITY ? CMPLX(0, copysign(0, y)) : CMPLX(isinf(x) ? x : NAN, NAN);
    if (!isfinite(x)) return exp(x) * CMPLX(cos(y), sin(y));
    Wide size = __exp(wide(x), (Wide){0});
    return CMPLX(rounded(multiply(size, __sine(wide(y), 1))),
                 rounded(multiply(size, __sine(wide(y), 0))));
}

double complex clog(double complex z) {
    double larger = fmax(fabs(creal(z)), fabs(cimag(z))),
           smaller = fmin(fabs(creal(z)), fabs(cimag(z)));
    if (z == 0) return CMPLX(-INFINITY, carg(z));
    if (!IS_WHOLLY_FINITE(creal(z), cimag(z))) return CMPLX(cabs(z), carg(z));
    /* Near the unit circle, the square of the size would lose all that matters. */
    Wide twice = larger > 0.5 && larger < 2
                     ? __log1p(add(multiply(wide(larger - 1), add(wide(larger), ONE)),
                                   multiply(wide(smaller), wide(smaller))))
                     : __log(sum_of_products(larger, larger, smaller, smaller));
    return CMPLX(rounded(doubled(twice, -1)), carg(z));
}

double complex cpow(double complex z, double complex power) { return cexp(power * clog(z)); }
