/* The circular functions and their inverses. */
#include <elementary.h>

#define RIGHT_ANGLE doubled(PI, -1)
/* The first 32 bits of tan(pi/8), whose exponent is -2. */
#define TAN_OF_EIGHTH 0xD413CCD0
/* With so many terms each series has 64 bits right. */
enum { LAST_SINE_POWER = 19, ARC_TERMS = 25 };
enum { BEYOND_ALL = 2000 };

/* The bits of 2/pi, after 64 zeros. */
static const unsigned two_over_pi[] = {
    0x00000000, 0x00000000, 0xA2F9836E, 0x4E441529, 0xFC2757D1, 0xF534DDC0, 0xDB629599, 0x3C439041,
    0xFE5163AB, 0xDEBBC561, 0xB7246E3A, 0x424DD2E0, 0x06492EEA, 0x09D1921C, 0xFE1DEB1C, 0xB129A73E,
    0xE88235F5, 0x2EBB4484, 0xE99C7026, 0xB45F7E41, 0x3991D639, 0x835339F4, 0x9C845F8B, 0xBDF9283B,
    0x1FF897FF, 0xDE05980F, 0xEF2F118B, 0x5A0A6D1F, 0x6D367ECF, 0x27CB09B7, 0x4F463F66, 0x9E5FEA2D,
    0x7527BAC7, 0xEBE5F17B, 0x3D0739F7, 0x8A5292EA, 0x6BFB5FB1, 0x1F8D5D08, 0x56033046, 0xFC7B6BAB,
};

/* Takes the nearest number of right angles from a double, and adds that number to `quarters`. The
   earlier bits of 2/pi give whole turns, so only a window of 192 is multiplied. */
static Wide reduced(Wide x, int *quarters) {
    unsigned product[6], first_bit = x.e + 10, carry = 0;
    const unsigned *words = two_over_pi + first_bit / 32;
    u64 factor = x.m >> GUARD_BITS, above = 0;
    for (int at = 0; at < 6; at++) {
        unsigned window = words[5 - at] << first_bit | words[6 - at] >> 1 >> ~first_bit;
        u64 sum = (u64)window * LOW(factor) + LOW(above) + carry;
        product[at] = sum, carry = HIGH(sum);
        above = (u64)window * HIGH(factor) + HIGH(above);
    }
    unsigned count = (product[5] + (1 << 29)) >> 30, flip = (int)(product[5] << 2) >> 31;
    *quarters += x.sign ? -count : count;
    product[5] = (product[5] ^ flip) << 2 >> 2 ^ flip;
    /* No double is so near a right angle that more than two words are left without a bit. */
    int top = 5;
    while (top > 2 && product[top] == flip) top--;
    Wide fraction =
        __normalized(JOINED(product[top] ^ flip, product[top - 1] ^ flip), 32 * top - 159, 0);
    fraction.m |= (product[top - 2] ^ flip) >> 1 >> ~__builtin_clz(product[top] ^ flip);
    return with_sign(multiply(fraction, RIGHT_ANGLE), (flip ^ x.sign) & SIGN);
}

Wide __sine(Wide x, int quarters) {
    if (!is_below(x, -1)) x = reduced(x, &quarters);
    int is_cosine = quarters & 1;
    const u64 *first = __inverse_factorials + 1 - is_cosine;
    Wide result = __series(negated(multiply(x, x)), first, first + (LAST_SINE_POWER - 1), 2);
    if (!is_cosine) result = multiply(x, result);
    return quarters & 2 ? negated(result) : result;
}

static double of_special(double x) { return isnan(x) ? x + x : __out_of_domain(); }

double sin(double x) { return isfinite(x) ? __finish(__sine(wide(x), 0)) : of_special(x); }
double cos(double x) { return isfinite(x) ? __finish(__sine(wide(x), 1)) : of_special(x); }
double tan(double x) {
    return isfinite(x) ? __finish(divide(__sine(wide(x), 0), __sine(wide(x), 1))) : of_special(x);
}

static Wide small_arc_tangent(Wide x) {
    Wide square = negated(multiply(x, x));
    return add(x, multiply(multiply(x, square), __odd_series(square, ARC_TERMS)));
}

/* The angle of a point, by way of its mirror image below the diagonal of the first quadrant. */
static double angle(Wide y, Wide x) {
    Wide rise = with_sign(y, 0), run = with_sign(x, 0), result = {0};
    int is_steep = !!subtract(run, rise).sign;
    if (rise.m && run.m) {
        Wide slope = is_steep ? divide(run, rise) : divide(rise, run);
        if (slope.e < -2 || (slope.e == -2 && HIGH(slope.m) < TAN_OF_EIGHTH))
            result = small_arc_tangent(slope);
        else
            result = add(doubled(PI, -2),
                         small_arc_tangent(divide(subtract(slope, ONE), add(slope, ONE))));
    }
    if (is_steep) result = subtract(RIGHT_ANGLE, result);
    if (x.sign) result = subtract(PI, result);
    return double_of(__pack(with_sign(result, y.sign)));
}

/* An infinity is as good as a number far beyond all doubles. */
static Wide or_huge(double x) { return isinf(x) ? doubled(wide(x), BEYOND_ALL) : wide(x); }

double atan2(double y, double x) {
    double result = isnan(x) || isnan(y) ? x + y : angle(or_huge(y), or_huge(x));
    if (result == 0 && y != 0 && isfinite(x)) errno = ERANGE;
    return result;
}

double atan(double x) { return atan2(x, 1); }

static Wide other_side(Wide x) { return __wide_sqrt(multiply(subtract(ONE, x), add(ONE, x))); }

double asin(double x) {
    return fabs(x) <= 1 ? angle(wide(x), other_side(wide(x))) : fabs(of_special(x));
}
double acos(double x) {
    return fabs(x) <= 1 ? angle(other_side(wide(x)), wide(x)) : fabs(of_special(x));
}

void sincos(double x, double *sine, double *cosine) { *sine = sin(x), *cosine = cos(x); }
