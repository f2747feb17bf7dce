/* The `printf` family. */
#include <characters.h>
#include <ctype.h>
#include <printing.h>
#include <stdio.h>
#include <string.h>

/* Only `vsnprintf` sets the first, so without that no character goes near memory. */
static int is_to_buffer;
static char *buffer;
static size_t buffer_room;
static FILE *output;
static int written, has_failed;
/* Only the wide functions set this. */
static const WideCall *wide;

void __emit(int c) {
    written++;
    if (wide) has_failed |= wide->put(wide->context, c) == WEOF;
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

static void format_integer(u64 n, int base, const char *prefix, int flags, int width,
                           int precision) {
    char digits[64], *end = digits + sizeof digits, *first = end;
    while (n) {
        LongDivision digit = __divide_short(n, base);
        *--first = LOW(digit.rest) + (LOW(digit.rest) < 10 ? '0'
                                      : flags & UPPER_CASE ? 'A' - 10
                                                           : 'a' - 10);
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

/* C23's `w32` and `wf32`. Of the fast types, only that of 16 bits is wider than it says. */
static int exact_size(const char **format) {
    int is_fast = *++*format == 'f';
    *format += is_fast;
    int bits = __read_count(format);
    return bits == 64 ? LONG_LONG : bits == 8 ? CHAR : bits == 16 && !is_fast ? SHORT : PLAIN;
}

int __read_size(const char **format) {
    for (int size = PLAIN;; ++*format) {
        int c = **format;
        if (c == 'h') size = size == SHORT ? CHAR : SHORT;
        else if (c == 'l') size = size == LONG ? LONG_LONG : LONG;
        else if (c == 'j' || c == 'L' || c == 'q') size = LONG_LONG;
        else if (c == 'w') return exact_size(format);
        else if (c != 'z' && c != 'Z' && c != 't') return size;
    }
}

void __store_integer(void *to, int size, long long value) {
    if (size == CHAR) *(char *)to = value;
    else if (size == SHORT) *(short *)to = value;
    else if (size == LONG_LONG) *(long long *)to = value;
    else *(int *)to = value;
}

/* Writes at most so many units of a wide string, or only counts them. -1 if it has no spelling. */
static int convert_wide(const wchar_t *text, unsigned most, int writes) {
    unsigned length = 0;
    for (; length < most && *text; text++) {
        char bytes[MB_LEN_MAX];
        size_t size = wide ? 1 : wcrtomb(bytes, *text, NULL);
        if (size == INVALID) return -1;
        if (size > most - length) break;
        if (writes && wide) __emit(*text);
        else if (writes) __emit_bytes(bytes, size);
        length += size;
    }
    return length;
}

/* The same for a string of bytes in a wide function. */
static int convert_narrow(const char *text, unsigned most, int writes) {
    unsigned length = 0;
    for (mbstate_t state = {0}; length < most && *text; length++) {
        wchar_t c;
        size_t size = mbrtowc(&c, text, MB_LEN_MAX, &state);
        if (size == INVALID) return -1;
        if (writes) __emit(c);
        text += size;
    }
    return length;
}

static int convert(const void *text, int size, unsigned most, int writes) {
    return size == LONG || !wide ? convert_wide(text, most, writes)
                                 : convert_narrow(text, most, writes);
}

/* Says whether the string could be written. */
static int format_string(const void *text, int size, int flags, int width, unsigned most) {
    if (!text) text = most < sizeof "(null)" - 1 ? "" : "(null)", size = PLAIN;
    if (size != LONG && !wide) return format_bytes(text, strnlen(text, most), flags, width), 1;
    if (!CONVERTS_WIDE && !wide)
        __builtin_fault("printf takes %ls only if a string in the program has it");
    int length = convert(text, size, most, 0);
    if (length < 0) return 0;
    int gap = __begin_field("", length, flags & LEFT, width);
    convert(text, size, most, 1);
    __repeat(' ', gap);
    return 1;
}

/* These are macros so that `arguments` need not be in memory. */
#define NUMBERED(rest) (__builtin_mentions("%$") ? __numbered_argument(rest, text, first) : NULL)
#define STARRED(rest) \
    (++*(rest), (numbered = NUMBERED(rest)) ? *(int *)numbered : va_arg(arguments, int))

static int format(const char *text, va_list arguments) {
    const char *next = text;
    static const char flag_marks[] = FLAG_MARKS;
    va_list first = arguments, numbered;
    int cause = errno;
    written = has_failed = 0;
    for (int c; (c = *next++);) {
        if (c != '%') {
            __emit(wide ? wide->format[next - 1 - text] : c);
            continue;
        }
        const char *rest = next, *flag, *prefix = "";
        int flags = 0, base = 10, precision = -1;
        va_list own = NUMBERED(&rest);
        for (; *rest && (flag = strchr(flag_marks, *rest)); rest++)
            flags |= 1 << (flag - flag_marks);
        int width = *rest == '*' ? STARRED(&rest) : __read_count(&rest);
        if (width < 0) width = -width, flags |= LEFT;
        if (*rest == '.') precision = *++rest == '*' ? STARRED(&rest) : __read_count(&rest);
        int size = __read_size(&rest);
        const char *conversion = next;
        next = rest + 1;
        if (own) arguments = own;
        if (isupper(c = *rest)) flags |= UPPER_CASE;
        if (c == 'C' || c == 'S') size = LONG;
        switch (c) {
        case 0: return errno = EINVAL, -1;
        case '%': __emit(c); continue;
        case 'n': __store_integer(va_arg(arguments, void *), size, written); continue;
        case 'c':
        case 'C': {
            wchar_t alone[] = {va_arg(arguments, int), 0};
            if (size != LONG && wide) *alone = btowc((byte)*alone);
            if (!*alone || (size != LONG && !wide)) format_bytes((char *)alone, 1, flags, width);
            else if (!format_string(alone, LONG, flags, width, -1)) return -1;
            continue;
        }
        case 's':
        case 'S':
            if (!format_string(va_arg(arguments, void *), size, flags, width, precision)) return -1;
            continue;
        case 'm':
            if (!__builtin_mentions("%m"))
                __builtin_fault("printf takes %m only if a string in the program has it");
            format_string((flags & OTHER_FORM ? strerrorname_np(cause) : NULL) ?: strerror(cause),
                          PLAIN, flags, width, precision);
            continue;
        case 'a':
        case 'e':
        case 'f':
        case 'g':
        case 'A':
        case 'E':
        case 'F':
        case 'G':
            if (!__builtin_uses_floats())
                __builtin_fault("printf was asked for a float, and the program has none");
            __format_float(va_arg(arguments, u64), c | CASE_BIT, flags, width, precision);
            continue;
        case 'd':
        case 'i':
        case 'u': break;
        case 'b':
        case 'B': base = 2; break;
        case 'o': base = 8; break;
        case 'p': flags |= OTHER_FORM; /* fall through */
        case 'x':
        case 'X': base = 16; break;
        case '$':
            __builtin_fault(
                "printf takes numbered arguments only if a string in the program has them");
        /* As in glibc, what is no conversion is text. */
        default: __emit('%'), next = conversion; continue;
        }
        int is_signed = c == 'd' || c == 'i';
        u64 n;
        if (size == LONG_LONG) {
            n = va_arg(arguments, u64);
        } else {
            int unused = size == CHAR    ? 24
                         : size == SHORT ? 16
                                         : 0,
                raised = va_arg(arguments, int) << unused;
            n = is_signed ? (u64)(raised >> unused) : (unsigned)raised >> unused;
        }
        if (is_signed) {
            prefix = __sign_prefix((int)HIGH(n) < 0, flags);
            if ((int)HIGH(n) < 0) n = -n;
        }
        if (base == 16 && flags & OTHER_FORM && n) prefix = c == 'X' ? "0X" : "0x";
        if (base == 2 && flags & OTHER_FORM && n) prefix = c == 'B' ? "0B" : "0b";
        if (c == 'p' && !n) format_bytes("(nil)", 5, flags, width);
        else format_integer(n, base, prefix, flags, width, precision);
    }
    return has_failed ? -1 : written;
}

int vfprintf(FILE *stream, const char *text, va_list arguments) {
    output = stream;
    return format(text, arguments);
}

int vsnprintf(char *to, size_t size, const char *text, va_list arguments) {
    is_to_buffer = 1, buffer = to, buffer_room = size;
    int length = format(text, arguments);
    is_to_buffer = 0;
    if (size) *buffer = 0;
    return length;
}

int __format_wide(const WideCall *call, const char *text, va_list arguments) {
    wide = call;
    int length = format(text, arguments);
    wide = NULL;
    return length;
}

int vprintf(const char *text, va_list arguments) { return vfprintf(stdout, text, arguments); }
int vsprintf(char *to, const char *text, va_list arguments) {
    return vsnprintf(to, -1, text, arguments);
}
__attribute__((prints_as(""))) int printf(const char *text, ...) {
    return vfprintf(stdout, text, __builtin_unnamed);
}
int fprintf(FILE *stream, const char *text, ...) {
    return vfprintf(stream, text, __builtin_unnamed);
}
int sprintf(char *to, const char *text, ...) { return vsnprintf(to, -1, text, __builtin_unnamed); }
int snprintf(char *to, size_t size, const char *text, ...) {
    return vsnprintf(to, size, text, __builtin_unnamed);
}
