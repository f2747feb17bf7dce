#include <ctype.h>
#include <internal.h>
#include <stdio.h>
#include <string.h>

/* The text that `sscanf` reads, or NULL for the input. */
static const char *__scanned;
static int __scanned_count;

/* The next character, which stays unread, or 0 at the end. */
static byte __look(void)
{
    int c;
    if (__scanned) return *__scanned;
    c = ungetc(getchar(), stdin);
    return c == EOF ? 0 : c;
}

static byte __take(void)
{
    __scanned_count++;
    return __scanned ? *__scanned++ : getchar();
}

static void __skip_spaces(void)
{
    while (isspace(__look())) __take();
}

/* Whether a character is in the set from `first` to the `]` at `end`. */
static byte __is_in_set(byte c, const char *first, const char *end)
{
    byte is_inverted = *first == '^';
    for (first += is_inverted; first < end; first++) {
        byte low = *first, high = first[1] == '-' && first + 2 < end ? *(first += 2) : low;
        if (low <= c && c <= high) return !is_inverted;
    }
    return is_inverted;
}

/* Says whether there was a number. */
static byte __scan_integer(byte base, int width, void *to, byte size)
{
    unsigned long long value = 0;
    byte is_negative = __look() == '-', has_digits = 0, digit;
    if (is_negative || __look() == '+') __take(), width--;
    if ((base == 0 || base == 16) && width && __look() == '0') {
        __take(), width--, has_digits = 1;
        if (width && tolower(__look()) == 'x') __take(), width--, base = 16;
        if (base == 0) base = 8;
    }
    if (base == 0) base = 10;
    for (; width && (digit = __digit_value(__look())) < base; width--, has_digits = 1) {
        __take();
        value = value * base + digit;
    }
    if (to && has_digits) __store_integer(to, size, is_negative ? -value : value);
    return has_digits;
}

int vsscanf(const char *text, const char *next, va_list arguments)
{
    int converted = 0;
    __scanned = text, __scanned_count = 0;
    for (byte c; (c = *next++);) {
        const char *format = next, *set;
        byte size, is_found = 0, is_skipped;
        char *to;
        int width;
        if (isspace(c)) {
            __skip_spaces();
            continue;
        }
        if (c != '%' || *next == '%') {
            if (c == '%') next++, __skip_spaces();
            if (__look() != c) return converted || __look() ? converted : EOF;
            __take();
            continue;
        }
        format += is_skipped = *format == '*';
        width = __read_count(&format);
        size = __read_size(&format);
        c = *format;
        set = next = format + 1;
        to = is_skipped ? NULL : va_arg(arguments, char *);
        if (c == 'n') {
            if (to) __store_integer(to, size, __scanned_count);
            continue;
        }
        if (c != 'c' && c != '[') __skip_spaces();
        if (!__look()) return converted ? converted : EOF;
        if (!width) width = c == 'c' ? 1 : -1;
        switch (c) {
        case 'd': case 'u': case 'i': case 'o': case 'x': case 'X': case 'p':
            is_found = __scan_integer(c == 'i' ? 0 : c == 'o' ? 8 : c == 'd' || c == 'u' ? 10 : 16, width, to, size);
            break;
        case '[':
            if (!(next = strchr(next + (*next == '^') + 1, ']'))) return converted;
            next++;
            /* fall through */
        case 's': case 'c':
            for (byte ahead; width && (ahead = __look()); width--, is_found = 1) {
                if (c == 's' ? isspace(ahead) : c == '[' && !__is_in_set(ahead, set, next - 1)) break;
                __take();
                if (to) *to++ = ahead;
            }
            if (to && is_found && c != 'c') *to = 0;
            break;
        default: __builtin_fault("scanf was given a conversion that it does not have");
        }
        if (!is_found) break;
        converted += !is_skipped;
    }
    return converted;
}

int vscanf(const char *format, va_list arguments) { return vsscanf(NULL, format, arguments); }
int vfscanf(FILE *stream, const char *format, va_list arguments) { return vsscanf(NULL, format, arguments); }
int scanf(const char *format, ...) { return vsscanf(NULL, format, __builtin_unnamed); }
int fscanf(FILE *stream, const char *format, ...) { return vsscanf(NULL, format, __builtin_unnamed); }
int sscanf(const char *text, const char *format, ...) { return vsscanf(text, format, __builtin_unnamed); }
