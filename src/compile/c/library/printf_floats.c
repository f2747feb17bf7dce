/* The conversions `%f`, `%e`, `%g` and `%a`. A double is written out in full, and then rounded. */
#include <floating.h>
#include <printing.h>
#include <string.h>

/* No double has more significant digits. */
enum { MOST_DIGITS = 774, BILLION = 1000000000 };

/* The value is 0.digits times a power of ten. The last digit is not a zero. */
typedef struct {
    char digits[MOST_DIGITS + 9];
    int count, power;
} Decimal;

static void trim(Decimal *d) {
    while (d->count && d->digits[d->count - 1] == '0') d->count--;
}

/* Halving is multiplying by five, and moving the point. */
static void write_out(Decimal *d, Wide w) {
    unsigned groups[MOST_DIGITS / 9 + 1], *end = groups;
    int e = w.e - FRACTION_BITS;
    d->count = 0, d->power = 1;
    if (!w.m) return;
    for (w.m >>= GUARD_BITS; e < 0 && !(w.m & 1); e++) w.m >>= 1;
    Division first = __builtin_divide_wide(w.m, BILLION);
    *end++ = first.rest;
    if (first.quotient) *end++ = first.quotient;
    for (int left = e < 0 ? -e : e; left;) {
        unsigned factor = 1, carry = 0;
        for (; left && factor <= BILLION / 5; left--) factor *= e < 0 ? 5 : 2;
        for (unsigned *group = groups; group < end; group++) {
            Division product = __builtin_divide_wide((u64)*group * factor + carry, BILLION);
            *group = product.rest, carry = product.quotient;
        }
        if (carry) *end++ = carry;
    }
    while (end-- > groups) {
        for (unsigned unit = BILLION / 10; unit; unit /= 10) {
            unsigned digit = *end / unit % 10;
            if (digit || d->count) d->digits[d->count++] = '0' + digit;
        }
    }
    d->power = d->count + (e < 0 ? e : 0);
    trim(d);
}

/* To the nearest, and a tie to the even one. */
static void round_to(Decimal *d, int kept) {
    if (kept >= d->count) return;
    int next = kept < 0 ? '0' : d->digits[kept];
    int goes_up =
        next > '5' || (next == '5' && (kept + 1 < d->count || (kept && d->digits[kept - 1] & 1)));
    d->count = kept < 0 ? 0 : kept;
    if (goes_up) {
        while (d->count && d->digits[d->count - 1] == '9') d->count--;
        if (d->count) d->digits[d->count - 1]++;
        else d->digits[d->count++] = '1', d->power++;
    }
    trim(d);
}

/* Digits beyond either end are zeros. */
static void emit_digits(const Decimal *d, int first, int count) {
    for (; count > 0; count--, first++) __emit((unsigned)first < d->count ? d->digits[first] : '0');
}

static void emit_number(const Decimal *d, const char *prefix, int whole, int fraction,
                        const char *suffix, int flags, int width) {
    int has_point = fraction || flags & OTHER_FORM, shown = whole > 0 ? whole : 1,
        suffix_length = strlen(suffix);
    int gap = __begin_field(prefix, shown + has_point + fraction + suffix_length, flags, width);
    emit_digits(d, whole - shown, shown);
    if (has_point) __emit('.');
    emit_digits(d, whole, fraction);
    __emit_bytes(suffix, suffix_length);
    __repeat(' ', gap);
}

/* Writes backwards from `end`. */
static char *exponent_text(char *end, int letter, int exponent, int least_digits) {
    *end = 0;
    for (unsigned n = exponent < 0 ? -exponent : exponent; n || least_digits > 0;
         n /= 10, least_digits--)
        *--end = '0' + n % 10;
    *--end = exponent < 0 ? '-' : '+';
    *--end = letter;
    return end;
}

/* Returns the power of two. */
static int write_in_hexadecimal(Decimal *d, u64 bits, int precision, int flags) {
    enum { HEX_DIGITS = FRACTION_BITS / 4 };
    int biased = BIASED(bits);
    u64 m = bits << (EXPONENT_BITS + 1) >> (EXPONENT_BITS + 1) | (u64) !!biased << FRACTION_BITS;
    if ((unsigned)precision < HEX_DIGITS) {
        u64 unit = 1ull << 4 * (HEX_DIGITS - precision);
        m = (m + unit / 2 - !(m & unit)) & -unit;
    }
    for (int at = d->count = HEX_DIGITS + 1; at--; m >>= 4)
        d->digits[at] = (m & 15) + ((m & 15) < 10 ? '0' : flags & UPPER_CASE ? 'A' - 10 : 'a' - 10);
    trim(d);
    return biased ? biased - BIAS : IS_ZERO(bits) ? 0 : 1 - BIAS;
}

void __format_float(u64 bits, int letter, int flags, int width, int precision) {
    const char *sign = __sign_prefix((int)HIGH(bits) < 0, flags);
    int upper = flags & UPPER_CASE ? 'a' - 'A' : 0;
    char suffix[8];
    Decimal d;
    if (!IS_FINITE(bits)) {
        int gap = __begin_field(sign, 3, flags & ~ZEROS, width);
        __emit_bytes(IS_NAN(bits) ? upper ? "NAN" : "nan" : upper ? "INF" : "inf", 3);
        return __repeat(' ', gap);
    }
    if (letter == 'a') {
        char prefix[] = {*sign, '0', 'x' - upper, 0};
        int exponent = write_in_hexadecimal(&d, bits, precision, flags);
        if (precision < 0) precision = d.count ? d.count - 1 : 0;
        return emit_number(&d, prefix + !*sign, 1, precision,
                           exponent_text(suffix + 7, 'p' - upper, exponent, 1), flags, width);
    }
    write_out(&d, __unpack(bits));
    if (precision < 0) precision = 6;
    if (letter == 'g') {
        int significant = precision ? precision : 1;
        round_to(&d, significant);
        letter = d.power > -4 && d.power <= significant ? 'f' : 'e';
        precision = (flags & OTHER_FORM ? significant : d.count) - (letter == 'f' ? d.power : 1);
        if (precision < 0) precision = 0;
    }
    round_to(&d, precision + (letter == 'f' ? d.power : 1));
    if (letter == 'f') emit_number(&d, sign, d.power, precision, "", flags, width);
    else
        emit_number(&d, sign, 1, precision, exponent_text(suffix + 7, 'e' - upper, d.power - 1, 2),
                    flags, width);
}
