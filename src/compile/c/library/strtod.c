/* Floats from text. The digits become one long integer, which is scaled exactly and rounded once.
 */
#include <ctype.h>
#include <floating.h>
#include <stdlib.h>
#include <strings.h>

/* Powers of ten beyond all doubles, a power of two that stands for them, and where an exponent
   stops growing. */
enum { MOST_TENS = 310, FEWEST_TENS = -330, FAR_TWOS = 2000, HUGE_EXPONENT = 20000000 };

/* Later digits matter only for being zero or not. The words also have room for dividing by 10^1130.
 */
enum { MOST_DIGITS = 800, MOST_WORDS = 230 };

typedef struct {
    unsigned words[MOST_WORDS];
    int count, is_inexact;
} Integer;

static void multiply_and_add(Integer *n, unsigned factor, unsigned carry) {
    for (int at = 0; at < n->count; at++) {
        u64 product = (u64)n->words[at] * factor + carry;
        n->words[at] = product, carry = HIGH(product);
    }
    if (carry) n->words[n->count++] = carry;
}

static void divide(Integer *n, unsigned divisor) {
    Division step = {0, 0};
    for (int at = n->count; at--;) {
        step = __builtin_divide_wide(JOINED(step.rest, n->words[at]), divisor);
        n->words[at] = step.quotient;
    }
    if (step.rest) n->is_inexact = 1;
    if (!n->words[n->count - 1]) n->count--;
}

static void append_zero_words(Integer *n, int count) {
    for (int at = n->count += count; at--;) n->words[at] = at < count ? 0 : n->words[at - count];
}

/* n * 10^tens * 2^twos, for an n that is not zero. */
static Wide scaled(Integer *n, int tens, int twos) {
    int spare = 3 + (tens < 0 ? -tens / 9 + 1 : 0);
    append_zero_words(n, spare);
    for (int left = tens < 0 ? -tens : tens; left;) {
        unsigned factor = 1;
        for (; left && factor < 1000000000; left--) factor *= 10;
        if (tens < 0) divide(n, factor);
        else multiply_and_add(n, factor, 0);
    }
    int zeros = __builtin_clz(n->words[n->count - 1]);
    multiply_and_add(n, 1u << zeros, 0);
    for (int at = 0; at < n->count - 2; at++) n->is_inexact |= !!n->words[at];
    return (Wide){JOINED(n->words[n->count - 1], n->words[n->count - 2] | n->is_inexact),
                  32 * (n->count - spare) - 1 - zeros + twos, 0};
}

/* Leaves `*text` alone if there is no number. */
static Wide read_finite(const char **text) {
    const char *next = *text;
    int base = 10, digits = 0, places = 0, has_point = 0, has_digits = 0, exponent = 0;
    Integer n;
    n.count = n.is_inexact = 0;
    if (next[0] == '0' && tolower(next[1]) == 'x' && isxdigit(next[2 + (next[2] == '.')]))
        base = 16, next += 2;
    for (int digit;; next++) {
        if (*next == '.' && !has_point++) continue;
        if ((digit = __digit_value(*next)) >= base) break;
        has_digits = 1;
        places -= has_point;
        if (digits == MOST_DIGITS) places++, n.is_inexact |= !!digit;
        else if (digits || digit) digits++, multiply_and_add(&n, base, digit);
    }
    if (!has_digits) return (Wide){0};
    if (tolower(*next) == (base == 10 ? 'e' : 'p') &&
        isdigit(next[1 + (next[1] == '+' || next[1] == '-')])) {
        int is_negative = *++next == '-';
        for (next += !isdigit(*next); isdigit(*next); next++)
            if (exponent < HUGE_EXPONENT) exponent = 10 * exponent + *next - '0';
        if (is_negative) exponent = -exponent;
    }
    *text = next;
    if (!digits) return (Wide){0};
    if (base == 16) return scaled(&n, 0, exponent + 4 * places);
    exponent += places;
    if (exponent + digits > MOST_TENS || exponent + digits < FEWEST_TENS)
        return (Wide){JOINED(SIGN, 1), exponent + digits < 0 ? -FAR_TWOS : FAR_TWOS, 0};
    return scaled(&n, exponent, 0);
}

/* Gives an infinity or a NaN in `*special`, and else the number. */
static Wide read_number(const char *text, char **end, u64 *special) {
    const char *next = text;
    Wide w = {0};
    while (isspace(*next)) next++;
    unsigned sign = *next == '-' ? SIGN : 0;
    const char *start = next += sign || *next == '+';
    *special = 0;
    if (!strncasecmp(next, "inf", 3)) {
        *special = JOINED(sign, 0) | INFINITE_BITS;
        next += strncasecmp(next, "infinity", 8) ? 3 : 8;
    } else if (!strncasecmp(next, "nan", 3)) {
        const char *close = next += 3;
        *special = JOINED(sign, 0) | INFINITE_BITS | QUIET_BIT;
        if (*close == '(') {
            do close++;
            while (isalnum(*close) || *close == '_');
            if (*close == ')') next = close + 1;
        }
    } else {
        w = read_finite(&next);
    }
    if (next == start) next = text;
    else w.sign = sign;
    if (end) *end = (char *)next;
    return w;
}

/* A result is out of range if it is infinite, or has lost bits by being subnormal. */
double strtod(const char *text, char **end) {
    u64 bits;
    Wide w = read_number(text, end, &bits);
    if (bits) return double_of(bits);
    bits = __pack(w);
    if (!IS_FINITE(bits) || (!(bits & INFINITE_BITS) && __unpack(bits).m != w.m)) errno = ERANGE;
    return double_of(bits);
}

float strtof(const char *text, char **end) {
    u64 special;
    Wide w = read_number(text, end, &special);
    if (special) return double_of(special);
    unsigned bits = __pack_float(w), biased = FLOAT_BIASED(bits);
    if (biased == FLOAT_INFINITE_EXPONENT ||
        (!biased && __unpack(bits_of(float_of(bits))).m != w.m))
        errno = ERANGE;
    return float_of(bits);
}

long double strtold(const char *text, char **end) { return strtod(text, end); }
double atof(const char *text) { return strtod(text, NULL); }
