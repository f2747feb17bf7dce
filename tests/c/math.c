#include "check.h"
#include <errno.h>
#include <math.h>

int main(void) {
    int n;
    double whole;
    IS(100, pow(V(10.), 2));
    SAME(1e22, pow(V(10.), 22));
    SAME(0x1p100, pow(V(2.), 100));
    SAME(0.125, pow(V(4.), -1.5));
    SAME(-27, pow(V(-3.), 3));
    SAME(-INFINITY, pow(V(-0.), -1));
    SAME(1, pow(V(-1.), INFINITY));
    SAME(3, log10(V(1000.)));
    SAME(-1074, log2(V(0x1p-1074)));
    SAME(0, log(V(1.)));
    SAME(1, exp(V(0.)));
    SAME(M_E, exp(V(1.)));
    SAME(-3, cbrt(V(-27.)));
    SAME(5, hypot(V(3.), 4));
    SAME(M_SQRT2, sqrt(V(2.)));
    SAME(-0.0, sqrt(V(-0.)));
    SAME(-0.0, sin(V(-0.)));
    SAME(0x1.1a62633145c07p-53, sin(V(M_PI)));
    SAME(-0x1.b453ab76bf397p-1, sin(V(1e22)));
    SAME(-1, cos(V(M_PI)));
    SAME(M_PI, acos(V(-1.)));
    SAME(M_PI, 4 * atan(V(1.)));
    SAME(-M_PI, atan2(V(-0.), -0.));
    SAME(3 * M_PI_4, atan2(V(INFINITY), -INFINITY));
    SAME(-1, tanh(V(-INFINITY)));
    SAME(120, tgamma(V(6.)));
    SAME(0, lgamma(V(2.)));
    PRINTS("0.520499877813 1.772453850906", "%.12f %.12f", erf(V(.5)), tgamma(V(.5)));
    PRINTS("0.881373587020 1.316957896925 0.549306144334", "%.12f %.12f %.12f", asinh(V(1.)), acosh(V(2.)), atanh(V(.5)));
    SAME(-3, floor(V(-2.5)));
    SAME(-0.0, ceil(V(-.5)));
    SAME(3, round(V(2.5)));
    SAME(0, round(V(0.49999999999999994)));
    SAME(2, rint(V(2.5)));
    IS(-3, lround(V(-2.5)));
    SAME(-1.5, fmod(V(-7.5), 2));
    SAME(0.5, remainder(V(-7.5), 2));
    IS(-4, (remquo(V(-7.5), 2, &n), n));
    SAME(-0.25, modf(V(-3.25), &whole));
    SAME(-3, whole);
    SAME(0.75, frexp(V(12.), &n));
    IS(4, n);
    SAME(0x1p-1074, ldexp(V(1.), -1074));
    IS(-3, ilogb(V(.2)));
    SAME(1, fmax(V(NAN), 1));
    SAME(0x1.000002p0, nextafterf(V(1.f), 2));
    IS(FP_SUBNORMAL, fpclassify(V(1e-40f)));
    IS(FP_NORMAL, fpclassify(V(1e-40)));
    IS(EDOM, (errno = 0, whole = sqrt(V(-1.)), errno));
    IS(ERANGE, (errno = 0, whole = exp(V(1e3)), errno));
    PRINTS("-nan -nan nan -nan -inf", "%f %f %f %f %f", sqrt(V(-1.)), log(V(-1.)), acos(V(2.)), fmod(V(1.), 0), log(V(0.)));
    DONE;
}
