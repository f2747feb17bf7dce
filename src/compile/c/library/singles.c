/* The commonest functions on a `float`. A double has twenty bits and more to spare for them, so
   plain series in doubles are as good here as wide numbers, and much quicker. */
#include <elementary.h>

/* A sum with this has no fraction, and has the nearest integer in its low word. */
#define ROUNDER 0x1.8p52
/* The first has so few bits that its product with the quarters of a small angle is exact. */
#define RIGHT_ANGLE_HIGH 0x1.921fb544p0
#define RIGHT_ANGLE_LOW 0x1.0b4611a626331p-34
#define LARGEST_SMALL_ANGLE 0x1p20
/* The high word of the root of a half. */
#define ROOT_OF_HALF 0x3FE6A09E
/* e to this power is out of a `float`'s range, and within a double's. */
#define HUGE_POWER 200

/* A result may be out of range for a `float` alone. */
float __narrowed(double x) {
    float result = x;
    if (result != x && (result == 0 || isinf(result))) errno = ERANGE;
    return result;
}

/* The sine of x and so many right angles. */
static double sine(double x, unsigned quarters) {
    if (!(fabs(x) < LARGEST_SMALL_ANGLE)) return quarters ? cos(x) : sin(x);
    double nearest = x * M_2_PI + ROUNDER;
    quarters += LOW(bits_of(nearest));
    nearest -= ROUNDER;
    x = x - nearest * RIGHT_ANGLE_HIGH - nearest * RIGHT_ANGLE_LOW;
    double s = x * x, square = s * s, sum;
    if (quarters & 1) {
        sum = 1. / 40320 - s * (1. / 3628800) + square * (1. / 479001600);
        sum = 1 - s * 0.5 + square * (1. / 24 - s * (1. / 720) + square * sum);
    } else {
        sum = 1. / 362880 - s * (1. / 39916800) + square * (1. / 6227020800);
        sum = x * (1 - s * (1. / 6) + square * (1. / 120 - s * (1. / 5040) + square * sum));
    }
    return quarters & 2 ? -sum : sum;
}

/* x is the nearest multiple of log 2, and a rest whose series is summed. */
static double exponential(double x) {
    if (!(fabs(x) < HUGE_POWER)) x = copysign(HUGE_POWER, x);
    double nearest = x * M_LOG2E + ROUNDER, r = x - (nearest - ROUNDER) * M_LN2, s = r * r;
    double sum = 1. / 40320 + r * (1. / 362880) + s * (1. / 3628800);
    sum = 1. / 24 + r * (1. / 120) + s * (1. / 720 + r * (1. / 5040) + s * sum);
    sum = 1 + r + s * (0.5 + r * (1. / 6) + s * sum);
    return double_of(bits_of(sum) + JOINED(LOW(bits_of(nearest)) << HIGH_FRACTION_BITS, 0));
}

/* x is a power of two times m, and log m is 2t + 2t^3/3 + ..., with t = (m - 1) / (m + 1). */
static double logarithm(double positive) {
    int twos = (int)(HIGH(bits_of(positive)) - ROOT_OF_HALF) >> HIGH_FRACTION_BITS;
    double m = double_of(bits_of(positive) - JOINED((unsigned)twos << HIGH_FRACTION_BITS, 0));
    double t = (m - 1) / (m + 1), s = t * t, square = s * s;
    double sum = 2. / 9 + s * (2. / 11) + square * (2. / 13 + s * (2. / 15));
    sum = 2 + s * (2. / 3) + square * (2. / 5 + s * (2. / 7) + square * sum);
    return twos * M_LN2 + t * sum;
}

float sinf(float x) { return sine(x, 0); }
float cosf(float x) { return sine(x, 1); }
void sincosf(float x, float *sine, float *cosine) { *sine = sinf(x), *cosine = cosf(x); }
float expf(float x) { return isfinite(x) ? __narrowed(exponential(x)) : __exp_of_special(x); }
float logf(float x) { return x > 0 && isfinite(x) ? logarithm(x) : __log_of_special(x); }

float powf(float x, float y) {
    int is_usual = x > 0 && isfinite(x) && isfinite(y);
    return __narrowed(is_usual ? exponential(y * logarithm(x)) : pow(x, y));
}
