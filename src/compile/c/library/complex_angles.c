/* The circular and hyperbolic functions of <complex.h>, and their inverses. A circular one is a
   hyperbolic one with the parts swapped. The formulas that keep the signs of zeros are Kahan's. */
#include <complex.h>
#include <elementary.h>

/* From here on, e^-x is lost beside e^x. */
enum { LARGE = 22 };

static double complex swapped(double complex z) { return CMPLX(cimag(z), creal(z)); }

/* Zero if either is, whatever the other. */
static double times_or_zero(double a, double b) {
    return a == 0 || b == 0 ? copysign(0, a) * copysign(1, b) : a * b;
}

/* `along` times cos y, and `across` times sin y. Each is the sinh or the cosh of x. */
static double complex hyperbolic(double x, double y, double along, double across) {
    if (isfinite(x) && fabs(x) > LARGE && isfinite(y)) {
        double complex turned = cexp(CMPLX(fabs(x) / 2, y));
        double rest = exp(fabs(x) / 2) / 2;
        return CMPLX(creal(turned) * copysign(rest, along),
                     times_or_zero(cimag(turned), copysign(rest, across)));
    }
    if (isinf(x) && !isfinite(y)) return CMPLX(INFINITY, NAN);
    return CMPLX(times_or_zero(along, cos(y)), times_or_zero(across, sin(y)));
}

double complex csinh(double complex z) {
    return hyperbolic(creal(z), cimag(z), sinh(creal(z)), cosh(creal(z)));
}
double complex ccosh(double complex z) {
    return hyperbolic(creal(z), cimag(z), cosh(creal(z)), sinh(creal(z)));
}

double complex ctanh(double complex z) {
    double x = creal(z), y = cimag(z);
    if (y == 0) return CMPLX(tanh(x), y);
    if (!isfinite(y))
        return isinf(x) ? CMPLX(copysign(1, x), copysign(0, y)) : CMPLX(x == 0 ? x : NAN, NAN);
    if (fabs(x) > LARGE) return CMPLX(copysign(1, x), 4 * sin(y) * cos(y) * exp(-2 * fabs(x)));
    double size = sinh(x) * sinh(x) + cos(y) * cos(y);
    return CMPLX(sinh(x) * cosh(x) / size, sin(y) * cos(y) / size);
}

double complex csin(double complex z) { return swapped(csinh(swapped(z))); }
double complex ccos(double complex z) { return ccosh(CMPLX(-cimag(z), creal(z))); }
double complex ctan(double complex z) { return swapped(ctanh(swapped(z))); }

/* So far out, the inverse of a cosine or a sine has this size across: log 2z. */
static int is_far(double complex z) { return fabs(creal(z)) > 0x1p30 || fabs(cimag(z)) > 0x1p30; }
static double far_size(double complex z) { return creal(clog(z)) + M_LN2; }

double complex casin(double complex z) {
    double x = creal(z), y = cimag(z);
    if (is_far(z)) return CMPLX(atan2(x, fabs(y)), copysign(far_size(z), y));
    if (x == 0) return CMPLX(x, asinh(y));
    double complex below = csqrt(CMPLX(1 - x, -y)), above = csqrt(CMPLX(1 + x, y));
    return CMPLX(atan2(x, creal(below) * creal(above) - cimag(below) * cimag(above)),
                 asinh(creal(below) * cimag(above) - cimag(below) * creal(above)));
}

double complex cacos(double complex z) {
    double x = creal(z), y = cimag(z);
    if (is_far(z)) return CMPLX(atan2(fabs(y), x), copysign(far_size(z), -y));
    if (x == 0) return CMPLX(M_PI_2, -asinh(y));
    double complex below = csqrt(CMPLX(1 - x, -y)), above = csqrt(CMPLX(1 + x, y));
    return CMPLX(2 * atan2(creal(below), creal(above)),
                 asinh(creal(above) * cimag(below) - cimag(above) * creal(below)));
}

double complex casinh(double complex z) { return swapped(casin(swapped(z))); }

double complex cacosh(double complex z) {
    double complex angle = cacos(z);
    return CMPLX(fabs(cimag(angle)), copysign(creal(angle), cimag(z)));
}

double complex catanh(double complex z) {
    double x = creal(z), y = cimag(z);
    if (isinf(x) || isinf(y)) return CMPLX(copysign(0, x), isnan(y) ? y : copysign(M_PI_2, y));
    if (isunordered(x, y)) return CMPLX(x == 0 ? x : NAN, NAN);
    if (fabs(x) == 1 && y == 0) return CMPLX(copysign(INFINITY, x), y);
    Wide run = wide(fabs(x)), square = multiply(wide(y), wide(y)), gap = subtract(ONE, run);
    Wide size = __log1p(divide(doubled(run, 2), add(multiply(gap, gap), square)));
    double angle = is_far(z)
                       ? atan2(copysign(0, y), -1) - 2 * (y / cabs(z) / cabs(z))
                       : atan2(2 * y, __finish(subtract(multiply(gap, add(ONE, run)), square)));
    return CMPLX(copysign(__finish(doubled(size, -2)), x), angle / 2);
}

double complex catan(double complex z) { return swapped(catanh(swapped(z))); }
