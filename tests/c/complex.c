#include "check.h"
#include <stdarg.h>
#include <tgmath.h>

#define GIVES(expected, ...) ({ double complex z_ = (__VA_ARGS__); PRINTS(expected, "%.12g %.12g", creal(z_), cimag(z_)); })
#define HAS_TYPE(type, ...) _Generic(__VA_ARGS__, type: 1, default: 0)

static const double complex START = (1 + 2 * I) * (3 - I) / 2;
static struct { char c; float complex z; } table[] = {{1, -I}, {2, 1 / (1 + I)}, {3, START}};

static double complex second(int first, ...) {
    va_list values;
    va_start(values, first);
    return va_arg(values, double complex);
}

int main(void) {
    double complex z = V(3) + V(4) * I, zero = V(0);
    float complex small = z;
    GIVES("2.5 2.5", table[2].z);
    GIVES("0.5 -1.5", table[0].z + table[1].z);
    GIVES("-7 24", z * z);
    GIVES("3.5 0.5", small / (1 + I));
    GIVES("0.24 -0.32", 2 / z);
    GIVES("-2 -4", 1 - z);
    GIVES("-3 4", -~z);
    GIVES("inf inf", z / zero);
    GIVES("inf 4", z + INFINITY);
    GIVES("inf 2", 2 * CMPLX(V(INFINITY), 1));
    GIVES("-inf inf", CMPLX(V(INFINITY), INFINITY) * I);
    GIVES("1 0", V(1e300) * z / (1e300 * z));
    IS(1, z == small && z != 3 && !zero && z && (_Bool)I && (int)z == 3);
    GIVES("9 8", (z += 1, z *= 2, z++, z));
    GIVES("9 -1", (__imag__ z = -1, z));
    GIVES("3 4", second(0, V(1) ? small : z));
    IS(36, sizeof z + sizeof small + sizeof *table);
    IS(1, HAS_TYPE(float complex, small * 2) && HAS_TYPE(double complex, small * 2.0));

    z = small;
    SAME(5, fabs(z));
    GIVES("2 1", sqrt(z));
    GIVES("0 -2", sqrt(CMPLX(V(-4), -0.0)));
    GIVES("-13.1287830815 -15.2007844631", exp(z));
    GIVES("1.60943791243 0.927295218002", log(z));
    GIVES("-2.99799059842 0.623784586279", pow(z, z));
    GIVES("3.85373803792 -27.016813258", sin(z));
    GIVES("-6.58066304055 -7.58155274275", cosh(z));
    GIVES("-0.000187346204629 0.999355987381", tan(z));
    GIVES("0.633983865639 2.30550903124", asin(z));
    GIVES("2.30550903124 0.936812461156", acosh(z));
    GIVES("1.44830699523 0.15899719168", atan(z));
    IS(1, HAS_TYPE(float, sqrt(2.0f)) && HAS_TYPE(double, sqrt(2)) && HAS_TYPE(double, pow(2.0f, 2)));
    IS(1, HAS_TYPE(float complex, exp(small)) && HAS_TYPE(float, creal(small)) && HAS_TYPE(long, lround(1.0f)));
    SAME(4, sqrt(sqrt(fmax(sqrt(V(65536.0f)), 1))));
    DONE;
}
