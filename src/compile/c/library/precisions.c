/* The `float` and `long double` forms of <math.h>, where the `double` one serves. */
#include <elementary.h>

float acosf(float x) { return acos(x); }
float acoshf(float x) { return acosh(x); }
float asinf(float x) { return asin(x); }
float asinhf(float x) { return asinh(x); }
float atanf(float x) { return atan(x); }
float atanhf(float x) { return atanh(x); }
float cbrtf(float x) { return cbrt(x); }
float ceilf(float x) { return ceil(x); }
float coshf(float x) { return __narrowed(cosh(x)); }
float erff(float x) { return __narrowed(erf(x)); }
float erfcf(float x) { return __narrowed(erfc(x)); }
float exp10f(float x) { return __narrowed(exp10(x)); }
float exp2f(float x) { return __narrowed(exp2(x)); }
float expm1f(float x) { return __narrowed(expm1(x)); }
float fabsf(float x) { return fabs(x); }
float floorf(float x) { return floor(x); }
float lgammaf(float x) { return __narrowed(lgamma(x)); }
float log10f(float x) { return log10(x); }
float log1pf(float x) { return log1p(x); }
float log2f(float x) { return log2(x); }
float logbf(float x) { return logb(x); }
float nearbyintf(float x) { return nearbyint(x); }
float rintf(float x) { return rint(x); }
float roundf(float x) { return round(x); }
float sinhf(float x) { return __narrowed(sinh(x)); }
float sqrtf(float x) { return sqrt(x); }
float tanf(float x) { return tan(x); }
float tanhf(float x) { return tanh(x); }
float tgammaf(float x) { return __narrowed(tgamma(x)); }
float truncf(float x) { return trunc(x); }
float atan2f(float x, float y) { return __narrowed(atan2(x, y)); }
float copysignf(float x, float y) { return copysign(x, y); }
float fdimf(float x, float y) { return __narrowed(fdim(x, y)); }
float fmaxf(float x, float y) { return fmax(x, y); }
float fminf(float x, float y) { return fmin(x, y); }
float fmodf(float x, float y) { return fmod(x, y); }
float hypotf(float x, float y) { return __narrowed(hypot(x, y)); }
float remainderf(float x, float y) { return remainder(x, y); }
float roundevenf(float x) { return roundeven(x); }
float fmaximumf(float x, float y) { return fmaximum(x, y); }
float fminimumf(float x, float y) { return fminimum(x, y); }
float fmaximum_numf(float x, float y) { return fmaximum_num(x, y); }
float fminimum_numf(float x, float y) { return fminimum_num(x, y); }
float nextupf(float x) { return x == INFINITY ? x : __float_towards(x, INFINITY); }
float nextdownf(float x) { return -nextupf(-x); }
float frexpf(float x, int *exponent) { return frexp(x, exponent); }
int ilogbf(float x) { return ilogb(x); }
float ldexpf(float x, int n) { return __narrowed(ldexp(x, n)); }
long long llrintf(float x) { return llrint(x); }
long long llroundf(float x) { return llround(x); }
long lrintf(float x) { return lrint(x); }
long lroundf(float x) { return lround(x); }
float modff(float x, float *whole_part) {
    double whole, fraction = modf(x, &whole);
    *whole_part = whole;
    return fraction;
}
float nanf(const char *tag) { return nan(tag); }
float remquof(float x, float y, int *low_bits) { return remquo(x, y, low_bits); }
float scalblnf(float x, long n) { return __narrowed(scalbln(x, n)); }
float scalbnf(float x, int n) { return __narrowed(scalbn(x, n)); }

long double acosl(long double x) { return acos(x); }
long double acoshl(long double x) { return acosh(x); }
long double asinl(long double x) { return asin(x); }
long double asinhl(long double x) { return asinh(x); }
long double atanl(long double x) { return atan(x); }
long double atanhl(long double x) { return atanh(x); }
long double cbrtl(long double x) { return cbrt(x); }
long double ceill(long double x) { return ceil(x); }
long double cosl(long double x) { return cos(x); }
long double coshl(long double x) { return cosh(x); }
long double erfl(long double x) { return erf(x); }
long double erfcl(long double x) { return erfc(x); }
long double expl(long double x) { return exp(x); }
long double exp10l(long double x) { return exp10(x); }
long double exp2l(long double x) { return exp2(x); }
long double expm1l(long double x) { return expm1(x); }
long double fabsl(long double x) { return fabs(x); }
long double floorl(long double x) { return floor(x); }
long double lgammal(long double x) { return lgamma(x); }
long double logl(long double x) { return log(x); }
long double log10l(long double x) { return log10(x); }
long double log1pl(long double x) { return log1p(x); }
long double log2l(long double x) { return log2(x); }
long double logbl(long double x) { return logb(x); }
long double nearbyintl(long double x) { return nearbyint(x); }
long double rintl(long double x) { return rint(x); }
long double roundl(long double x) { return round(x); }
long double sinl(long double x) { return sin(x); }
long double sinhl(long double x) { return sinh(x); }
long double sqrtl(long double x) { return sqrt(x); }
long double tanl(long double x) { return tan(x); }
long double tanhl(long double x) { return tanh(x); }
long double tgammal(long double x) { return tgamma(x); }
long double truncl(long double x) { return trunc(x); }
long double atan2l(long double x, long double y) { return atan2(x, y); }
long double copysignl(long double x, long double y) { return copysign(x, y); }
long double fdiml(long double x, long double y) { return fdim(x, y); }
long double fmaxl(long double x, long double y) { return fmax(x, y); }
long double fminl(long double x, long double y) { return fmin(x, y); }
long double fmodl(long double x, long double y) { return fmod(x, y); }
long double hypotl(long double x, long double y) { return hypot(x, y); }
long double nextafterl(long double x, long double y) { return nextafter(x, y); }
long double powl(long double x, long double y) { return pow(x, y); }
long double remainderl(long double x, long double y) { return remainder(x, y); }
long double roundevenl(long double x) { return roundeven(x); }
long double nextupl(long double x) { return nextup(x); }
long double nextdownl(long double x) { return nextdown(x); }
long double fmaximuml(long double x, long double y) { return fmaximum(x, y); }
long double fminimuml(long double x, long double y) { return fminimum(x, y); }
long double fmaximum_numl(long double x, long double y) { return fmaximum_num(x, y); }
long double fminimum_numl(long double x, long double y) { return fminimum_num(x, y); }
long double fmal(long double x, long double y, long double z) { return fma(x, y, z); }
long double frexpl(long double x, int *exponent) { return frexp(x, exponent); }
int ilogbl(long double x) { return ilogb(x); }
long double ldexpl(long double x, int n) { return ldexp(x, n); }
long long llrintl(long double x) { return llrint(x); }
long long llroundl(long double x) { return llround(x); }
long lrintl(long double x) { return lrint(x); }
long lroundl(long double x) { return lround(x); }
long double modfl(long double x, long double *whole_part) {
    double whole, fraction = modf(x, &whole);
    *whole_part = whole;
    return fraction;
}
long double nanl(const char *tag) { return nan(tag); }
long double nexttowardl(long double x, long double y) { return nexttoward(x, y); }
long double remquol(long double x, long double y, int *low_bits) { return remquo(x, y, low_bits); }
long double scalblnl(long double x, long n) { return scalbln(x, n); }
long double scalbnl(long double x, int n) { return scalbn(x, n); }
