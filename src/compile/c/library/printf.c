/* The `printf` family. */
#include <ctype.h>
#include <internal.h>
#include <printing.h>
#include <stdio.h>
#include <string.h>

/* Only `vsnprintf` sets the first, so without that no character goes near memory. */
static int is_to_buffer;
static char *buffer;
static size_t buffer_room;
static FILE *output;
static int written, has_failed;
/* Only the wide functions set these. */
static void (*put_wide)(void *context, int c);
static void *wide_context;

void __emit(int c) {
    written++;
    if (put_wide) put_wide(wide_context, c);
    else if (!is_to_buffer) has_failed |= fputc(c, output) == EOF;
    else if (buffer_room > 1) buffer_room--, *buffer++ = c;
}

void __repeat(int c, int times) {
    for (; times > 0; times--) __emit(c);
}

void __emit_bytes(const char *text, int length) {
    for (; length > 0; length--) __emit(*text++);
}

int __begin_field(const char *prefix, int length, int flags, int width) {
    int prefix_length = strlen(prefix), gap = width - length - prefix_length;
    if (!(flags & (LEFT | ZEROS))) __repeat(' ', gap);
    __emit_bytes(prefix, prefix_length);
    if (flags & LEFT) return gap;
    if (flags & ZEROS) __repeat('0', gap);
    return 0;
}

static void format_bytes(const char *text, int length, int flags, int width) {
    int gap = __begin_field("", length, flags & LEFT, width);
    __emit_bytes(text, length);
    __repeat(' ', gap);
}

static void format_integer(u64 n, int base, const char *prefix, int flags, int width, int precision) {
    char digits[22], *end = digits + sizeof digits, *first = end;
    while (n) {
        LongDivision digit = __divide_short(n, base);
        *--first = LOW(digit.rest) + (LOW(digit.rest) < 10 ? '0' : flags & UPPER_CASE ? 'A' - 10 : 'a' - 10);
        n = digit.quotient;
    }
    int length = end - first;
    if (precision < 0) precision = 1;
    else flags &= ~ZEROS;
    /* In octal the other form begins with a zero. */
    if (precision <= length) precision = length + (flags & OTHER_FORM && base == 8);
    int gap = __begin_field(prefix, precision, flags, width);
    __repeat('0', precision - length);
    __emit_bytes(first, length);
    __repeat(' ', gap);
}

const char *__sign_prefix(int is_negative, int flags) {
    return is_negative ? "-" : flags & PLUS ? "+" : flags & SPACE ? " " : "";
}

int __read_count(const char **format) {
    int count = 0;
    while (isdigit(**format)) count = 10 * count + *(*format)++ - '0';
    return count;
}

int __read_size(const char **format) {
    for (int size = PLAIN;; ++*format) {
        int c = **format;
        if (c == 'h') size = size == SHORT ? CHAR : SHORT;
        else if (c == 'l') size = size == LONG ? LONG_LONG : LONG;
        else if (c == 'j' || c == 'L' || c == 'q') size = LONG_LONG;
        else if (c != 'z' && c != 't') return size;
    }
}

void __store_integer(void *to, int size, long long value) {
    if (size == CHAR) *(char *)to = value;
    else if (size == SHORT) *(short *)to = value;
    else if (size == LONG_LONG) *(long long *)to = value;
    else *(int *)to = value;
}

/* In the C locale only ASCII has bytes. Says whether the text had no more. */
static int format_wide(const wchar_t *text, unsigned most, int flags, int width) {
    unsigned length = 0;
    for (; length < most && text[length]; length++)
        if ((unsigned)text[length] > 127 && !put_wide) return errno = EILSEQ, 0;
    int gap = __begin_field("", length, flags & LEFT, width);
    while (length--) __emit(*text++);
    __repeat(' ', gap);
    return 1;
}

/* `wide` is NULL, or the format before it was narrowed. */
static int format(const char *text, const wchar_t *wide, va_list arguments) {
    const char *next = text;
    static const char flag_marks[] = "-0+ #'";
    written = 0;
    for (int c; (c = *next++);) {
        if (c != '%') {
            __emit(put_wide ? wide[next - 1 - text] : c);
            continue;
        }
        const char *rest = next, *flag, *prefix = "";
        int flags = 0, base = 10, precision = -1;
        for (; *rest && (flag = strchr(flag_marks, *rest)); rest++) flags |= 1 << (flag - flag_marks);
        int width = *rest == '*' ? rest++, va_arg(arguments, int) : __read_count(&rest);
        if (width < 0) width = -width, flags |= LEFT;
        if (*rest == '.') precision = *++rest == '*' ? rest++, va_arg(arguments, int) : __read_count(&rest);
        int size = __read_size(&rest);
        const char *conversion = next;
        next = rest + 1;
        if (isupper(c = *rest)) flags |= UPPER_CASE;
        switch (c) {
        case 0: return -1;
        case '%': __emit(c); continue;
        case 'n': __store_integer(va_arg(arguments, void *), size, written); continue;
        case 'c':
            if (size != LONG) format_bytes(arguments, 1, flags, width);
            else if (!format_wide((wchar_t *)arguments, 1, flags, width)) return -1;
            va_arg(arguments, int);
            continue;
        case 's': {
            const char *text = va_arg(arguments, char *);
            if (!text) text = (unsigned)precision < 6 ? "" : "(null)", size = PLAIN;
            if (size != LONG) format_bytes(text, strnlen(text, precision), flags, width);
            else if (!format_wide((wchar_t *)text, precision, flags, width)) return -1;
            continue;
        }
        case 'a': case 'e': case 'f': case 'g': case 'A': case 'E': case 'F': case 'G':
            if (!__builtin_uses_floats()) __builtin_fault("printf was asked for a float, and the program has none");
            __format_float(va_arg(arguments, u64), c | 32, flags, width, precision);
            continue;
        case 'd': case 'i': case 'u': break;
        case 'o': base = 8; break;
        case 'p': flags |= OTHER_FORM; /* fall through */
        case 'x': case 'X': base = 16; break;
        case '$': __builtin_fault("printf cannot take its arguments by number");
        /* As in glibc, what is no conversion is text. */
        default: __emit('%'), next = conversion; continue;
        }
        int is_signed = c == 'd' || c == 'i';
        u64 n;
        if (size == LONG_LONG) {
            n = va_arg(arguments, u64);
        } else {
            int unused = size == CHAR ? 24 : size == SHORT ? 16 : 0, raised = va_arg(arguments, int) << unused;
            n = is_signed ? (u64)(raised >> unused) : (unsigned)raised >> unused;
        }
        if (is_signed) {
            prefix = __sign_prefix((int)HIGH(n) < 0, flags);
            if ((int)HIGH(n) < 0) n = -n;
        }
        if (base == 16 && flags & OTHER_FORM && n) prefix = c == 'X' ? "0X" : "0x";
        if (c == 'p' && !n) format_bytes("(nil)", 5, flags, width);
        else format_integer(n, base, prefix, flags, width, precision);
    }
    return written;
}

int vfprintf(FILE *stream, const char *text, va_list arguments) {
    output = stream;
    has_failed = 0;
    int length = format(text, NULL, arguments);
    return has_failed ? -1 : length;
}

int vsnprintf(char *to, size_t size, const char *text, va_list arguments) {
    is_to_buffer = 1, buffer = to, buffer_room = size;
    int length = format(text, NULL, arguments);
    is_to_buffer = 0;
    if (size) *buffer = 0;
    return length;
}

int __format_wide(void (*put)(void *, int), void *context, const wchar_t *wide, const char *text, va_list arguments) {
    put_wide = put, wide_context = context;
    int length = format(text, wide, arguments);
    put_wide = NULL;
    return length;
}

int vprintf(const char *text, va_list arguments) { return vfprintf(stdout, text, arguments); }
int vsprintf(char *to, const char *text, va_list arguments) { return vsnprintf(to, -1, text, arguments); }
__attribute__((prints_as("")))
int printf(const char *text, ...) { return vfprintf(stdout, text, __builtin_unnamed); }
int fprintf(FILE *stream, const char *text, ...) { return vfprintf(stream, text, __builtin_unnamed); }
int sprintf(char *to, const char *text, ...) { return vsnprintf(to, -1, text, __builtin_unnamed); }
int snprintf(char *to, size_t size, const char *text, ...) { return vsnprintf(to, size, text, __builtin_unnamed); }
