#ifndef _TGMATH_H
#define _TGMATH_H
#define __STDC_VERSION_TGMATH_H__ 202311L

#include <complex.h>
#include <math.h>

/* A zero of the type that an argument counts as. An integer counts as a double. */
#define __TG(x) \
    _Generic(+(x), float : 0.0f, long double : 0.0L, float _Complex : 0.0if, \
             double _Complex : 0.0i, long double _Complex : 0.0il, default : 0.0)

#define __TG_REAL(zero, name) _Generic(zero, float : name##f, double : name, long double : name##l)
#define __TG_PART(zero, name) __TG_REAL(__real__(zero), name)
/* clang-format off */
#define __TG_BOTH(zero, name, other) \
    _Generic(zero, float: name##f, double: name, long double: name##l, \
             float _Complex: other##f, double _Complex: other, long double _Complex: other##l)
/* clang-format on */

#define acos(x) __TG_BOTH(__TG(x), acos, cacos)(x)
#define acosh(x) __TG_BOTH(__TG(x), acosh, cacosh)(x)
#define asin(x) __TG_BOTH(__TG(x), asin, casin)(x)
#define asinh(x) __TG_BOTH(__TG(x), asinh, casinh)(x)
#define atan(x) __TG_BOTH(__TG(x), atan, catan)(x)
#define atanh(x) __TG_BOTH(__TG(x), atanh, catanh)(x)
#define cos(x) __TG_BOTH(__TG(x), cos, ccos)(x)
#define cosh(x) __TG_BOTH(__TG(x), cosh, ccosh)(x)
#define exp(x) __TG_BOTH(__TG(x), exp, cexp)(x)
#define log(x) __TG_BOTH(__TG(x), log, clog)(x)
#define sin(x) __TG_BOTH(__TG(x), sin, csin)(x)
#define sinh(x) __TG_BOTH(__TG(x), sinh, csinh)(x)
#define sqrt(x) __TG_BOTH(__TG(x), sqrt, csqrt)(x)
#define tan(x) __TG_BOTH(__TG(x), tan, ctan)(x)
#define tanh(x) __TG_BOTH(__TG(x), tanh, ctanh)(x)
#define fabs(x) __TG_BOTH(__TG(x), fabs, cabs)(x)
#define pow(x, y) __TG_BOTH(__TG(x) + __TG(y), pow, cpow)(x, y)

#define carg(z) __TG_PART(__TG(z), carg)(z)
#define cimag(z) __TG_PART(__TG(z), cimag)(z)
#define conj(z) __TG_PART(__TG(z), conj)(z)
#define cproj(z) __TG_PART(__TG(z), cproj)(z)
#define creal(z) __TG_PART(__TG(z), creal)(z)

#define cbrt(x) __TG_REAL(__TG(x), cbrt)(x)
#define ceil(x) __TG_REAL(__TG(x), ceil)(x)
#define erf(x) __TG_REAL(__TG(x), erf)(x)
#define erfc(x) __TG_REAL(__TG(x), erfc)(x)
#define exp10(x) __TG_REAL(__TG(x), exp10)(x)
#define exp2(x) __TG_REAL(__TG(x), exp2)(x)
#define expm1(x) __TG_REAL(__TG(x), expm1)(x)
#define floor(x) __TG_REAL(__TG(x), floor)(x)
#define ilogb(x) __TG_REAL(__TG(x), ilogb)(x)
#define lgamma(x) __TG_REAL(__TG(x), lgamma)(x)
#define llrint(x) __TG_REAL(__TG(x), llrint)(x)
#define llround(x) __TG_REAL(__TG(x), llround)(x)
#define log10(x) __TG_REAL(__TG(x), log10)(x)
#define log1p(x) __TG_REAL(__TG(x), log1p)(x)
#define log2(x) __TG_REAL(__TG(x), log2)(x)
#define logb(x) __TG_REAL(__TG(x), logb)(x)
#define lrint(x) __TG_REAL(__TG(x), lrint)(x)
#define lround(x) __TG_REAL(__TG(x), lround)(x)
#define nearbyint(x) __TG_REAL(__TG(x), nearbyint)(x)
#define nextdown(x) __TG_REAL(__TG(x), nextdown)(x)
#define nextup(x) __TG_REAL(__TG(x), nextup)(x)
#define rint(x) __TG_REAL(__TG(x), rint)(x)
#define round(x) __TG_REAL(__TG(x), round)(x)
#define roundeven(x) __TG_REAL(__TG(x), roundeven)(x)
#define tgamma(x) __TG_REAL(__TG(x), tgamma)(x)
#define trunc(x) __TG_REAL(__TG(x), trunc)(x)
#define frexp(x, y) __TG_REAL(__TG(x), frexp)(x, y)
#define ldexp(x, y) __TG_REAL(__TG(x), ldexp)(x, y)
#define nexttoward(x, y) __TG_REAL(__TG(x), nexttoward)(x, y)
#define scalbln(x, y) __TG_REAL(__TG(x), scalbln)(x, y)
#define scalbn(x, y) __TG_REAL(__TG(x), scalbn)(x, y)
#define atan2(x, y) __TG_REAL(__TG(x) + __TG(y), atan2)(x, y)
#define copysign(x, y) __TG_REAL(__TG(x) + __TG(y), copysign)(x, y)
#define fdim(x, y) __TG_REAL(__TG(x) + __TG(y), fdim)(x, y)
#define fmax(x, y) __TG_REAL(__TG(x) + __TG(y), fmax)(x, y)
#define fmaximum(x, y) __TG_REAL(__TG(x) + __TG(y), fmaximum)(x, y)
#define fmin(x, y) __TG_REAL(__TG(x) + __TG(y), fmin)(x, y)
#define fminimum(x, y) __TG_REAL(__TG(x) + __TG(y), fminimum)(x, y)
#define fmod(x, y) __TG_REAL(__TG(x) + __TG(y), fmod)(x, y)
#define hypot(x, y) __TG_REAL(__TG(x) + __TG(y), hypot)(x, y)
#define nextafter(x, y) __TG_REAL(__TG(x) + __TG(y), nextafter)(x, y)
#define remainder(x, y) __TG_REAL(__TG(x) + __TG(y), remainder)(x, y)
#define remquo(x, y, low_bits) __TG_REAL(__TG(x) + __TG(y), remquo)(x, y, low_bits)
#define fma(x, y, z) __TG_REAL(__TG(x) + __TG(y) + __TG(z), fma)(x, y, z)

#endif
