/* Integers from text. */
#include <ctype.h>
#include <internal.h>
#include <inttypes.h>
#include <stdlib.h>

/* Reads a number of at most `most`, or one more if it is negative and has a sign. */
static u64 read_number(const char *text, char **end, int base, u64 most, int is_signed) {
    const char *next = text;
    u64 value = 0;
    int is_negative, overflows = 0, digit;
    if (base < 0 || base == 1 || base > MOST_BASE) return errno = EINVAL, 0;
    while (isspace(*next)) next++;
    is_negative = *next == '-';
    if (is_negative || *next == '+') next++;
    if ((base == 0 || base == 16) && next[0] == '0' && tolower(next[1]) == 'x' && isxdigit(next[2]))
        next += 2, base = 16;
    else if ((base == 0 || base == 2) && next[0] == '0' && tolower(next[1]) == 'b' &&
             __digit_value(next[2]) < 2)
        next += 2, base = 2;
    if (base == 0) base = *next == '0' ? 8 : 10;
    most += is_negative & is_signed;
    for (; (digit = __digit_value(*next)) < base; text = ++next) {
        overflows |= __append_digit(&value, base, digit) || value > most;
    }
    if (end) *end = (char *)text;
    if (overflows) errno = ERANGE;
    return overflows ? most : is_negative ? -value : value;
}

long strtol(const char *text, char **end, int base) {
    return read_number(text, end, base, LONG_MAX, 1);
}
long long strtoll(const char *text, char **end, int base) {
    return read_number(text, end, base, LLONG_MAX, 1);
}
unsigned long strtoul(const char *text, char **end, int base) {
    return read_number(text, end, base, ULONG_MAX, 0);
}
u64 strtoull(const char *text, char **end, int base) {
    return read_number(text, end, base, ULLONG_MAX, 0);
}
int atoi(const char *text) { return strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return strtoll(text, NULL, 10); }
intmax_t strtoimax(const char *text, char **end, int base) { return strtoll(text, end, base); }
uintmax_t strtoumax(const char *text, char **end, int base) { return strtoull(text, end, base); }
