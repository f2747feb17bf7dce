/* The error function and the gamma function. */
#include <elementary.h>

#define ROOT_OF_PI ((Wide){0xE2DFC48DA77B553D, 0, 0})

/* With so many terms each has 64 bits right. */
enum { LAST_ERF_POWER = 79, FRACTION_TERMS = 90 };
/* From these on, erf rounds to 1, Stirling's series serves, and gamma is beyond all doubles. */
enum { ERF_IS_ONE = 6, STIRLING_SERVES = 20, GAMMA_IS_HUGE = 300 };

int signgam;

/* e^(-x^2) / sqrt(pi) */
static Wide bell(Wide x) {
    Wide rest = multiply(subtract(x, head(x)), add(x, head(x)));
    return divide(__exp(negated(multiply(head(x), head(x))), negated(rest)), ROOT_OF_PI);
}

static Wide erf_below_two(Wide x) {
    Wide factor = doubled(multiply(x, x), 1), sum = ONE;
    for (int odd = LAST_ERF_POWER; odd > 1; odd -= 2)
        sum = add(ONE, divide(multiply(sum, factor), whole(odd)));
    return multiply(multiply(doubled(x, 1), sum), bell(x));
}

/* A continued fraction. */
static Wide erfc_from_two(Wide x) {
    Wide below = x;
    for (int n = FRACTION_TERMS; n; n--) below = add(x, divide(doubled(whole(n), -1), below));
    return divide(bell(x), below);
}

double erf(double x) {
    if (!(fabs(x) < ERF_IS_ONE)) return isnan(x) ? x + x : copysign(1, x);
    if (fabs(x) < 2) return __finish(erf_below_two(wide(x)));
    return copysign(__finish(subtract(ONE, erfc_from_two(wide(fabs(x))))), x);
}

double erfc(double x) {
    if (isnan(x) || x <= -2 || isinf(x)) return 1 - erf(x);
    return __finish(x < 2 ? subtract(ONE, erf_below_two(wide(x))) : erfc_from_two(wide(x)));
}

/* Stirling's series: what is left of the logarithm without (x - 1/2) log x - x. */
static Wide stirling(Wide x) {
    static const int terms[][2] = {{1, 156},  {-691, 360360}, {1, 1188}, {-1, 1680},
                                   {1, 1260}, {-1, 360},      {1, 12}};
    Wide square = multiply(x, x), sum = {0};
    for (int at = 0; at < 7; at++)
        sum = add(divide(sum, square), divide(whole(terms[at][0]), whole(terms[at][1])));
    return add(divide(sum, x), doubled(__log(doubled(PI, 1)), -1));
}

static Wide gamma_of_positive(Wide x) {
    Wide product = ONE;
    for (; subtract(x, whole(STIRLING_SERVES)).sign; x = add(x, ONE))
        product = multiply(product, x);
    Wide power = __pow(x, subtract(x, POWER_OF_TWO(-1)));
    return divide(multiply(power, __exp(negated(x), stirling(x))), product);
}

/* The product of the gamma function at x and at -x, for a negative x that is not whole. */
static Wide reflection(double x) {
    double nearest = round(x);
    Wide angle = multiply(PI, wide(x - nearest));
    /* The sine takes only a double's bits from a large angle, so it is built from its eighth. */
    Wide sine = __sine(doubled(angle, -3), 0), cosine = __sine(doubled(angle, -3), 1);
    for (int times = 0; times < 3; times++) {
        Wide twice = doubled(multiply(sine, cosine), 1);
        cosine = multiply(subtract(cosine, sine), add(cosine, sine));
        sine = twice;
    }
    return divide(fmod(nearest, 2) ? PI : negated(PI), multiply(wide(x), sine));
}

double tgamma(double x) {
    if (x == 0) return __pole(wide(x).sign);
    if (x < 0 && trunc(x) == x) return fabs(__out_of_domain());
    if (!isfinite(x)) return x + x;
    Wide of_size = gamma_of_positive(wide(fmin(fabs(x), GAMMA_IS_HUGE)));
    return __finish(x > 0 ? of_size : divide(reflection(x), of_size));
}

double lgamma(double x) {
    signgam = signbit(x) && x == 0 ? -1 : 1;
    if (!isfinite(x)) return x * x;
    if (x <= 0 && trunc(x) == x) return __pole(0);
    if (x == 1 || x == 2) return 0;
    Wide size = wide(fabs(x)), result;
    if (fabs(x) < STIRLING_SERVES) result = __log(gamma_of_positive(size));
    else
        result = add(subtract(multiply(subtract(size, POWER_OF_TWO(-1)), __log(size)), size),
                     stirling(size));
    if (x > 0) return __finish(result);
    Wide product = reflection(x);
    if (product.sign) signgam = -1;
    return __finish(subtract(__log(with_sign(product, 0)), result));
}
