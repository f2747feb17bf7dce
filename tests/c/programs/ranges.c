/* What the functions of <math.h> give at the edges, and what they leave in errno. */
#define _GNU_SOURCE
#include "dice.h"
#include <math.h>

#define ONE(name) {#name, name, name##f}
static const struct { const char *name; double (*wide)(); float (*narrow)(); } unary[] = {
    ONE(acos), ONE(acosh), ONE(asin), ONE(asinh), ONE(atan), ONE(atanh), ONE(cbrt), ONE(cos),
    ONE(cosh), ONE(erf), ONE(erfc), ONE(exp), ONE(exp10), ONE(exp2), ONE(expm1), ONE(lgamma),
    ONE(log), ONE(log10), ONE(log1p), ONE(log2), ONE(logb), ONE(sin), ONE(sinh), ONE(sqrt),
    ONE(tan), ONE(tanh), ONE(tgamma), ONE(roundeven), ONE(nextup), ONE(nextdown),
}, binary[] = {
    ONE(atan2), ONE(fdim), ONE(fmod), ONE(hypot), ONE(nextafter), ONE(pow), ONE(remainder),
    ONE(fmaximum), ONE(fminimum), ONE(fmaximum_num), ONE(fminimum_num),
};

static const double edges[] = {
    0, -0.0, 1, -1, 2.5, -2.5, 100, -200, 2000, -2000, 0x1p-149, 0x1p-126, 0x1.fffffep127, 1e-30,
    INFINITY, -INFINITY, NAN, 0x1p-1074, 0x1p-1022, 0x1.fffffffffffffp1023, -0x1p1023,
};

static void tell(double result) {
    int cause = errno;
    printf(" %.4g %d", isnan(result) ? NAN : result, cause);
    errno = 0;
}

int main(void) {
    for (int first = 0; first < COUNT(edges); first++) {
        double x = edges[first];
        for (int index = 0; index < COUNT(unary); index++) {
            printf("\n%s(%g)", unary[index].name, x);
            tell(unary[index].wide(x));
            tell(((float (*)(float))unary[index].narrow)(x));
        }
        printf("\nexponents of %g", x);
        tell(ilogb(x)), tell(ilogbf(x)), tell(ldexpf(x, 200)), tell(scalbnf(x, -300)), tell(ldexp(x, -3000));
        for (int pair = 0; pair < COUNT(edges) * COUNT(binary); pair++) {
            double y = edges[pair % COUNT(edges)];
            int index = pair / COUNT(edges);
            printf("\n%s(%g, %g)", binary[index].name, x, y);
            tell(binary[index].wide(x, y));
            tell(((float (*)(float, float))binary[index].narrow)(x, y));
        }
    }
}
