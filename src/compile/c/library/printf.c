/* A call with a constant format is compiled to calls of the functions that begin with `__`. */
#include <stdarg.h>

enum { LEFT = 1, ZEROS = 2, PLUS = 4, SPACE = 8, OTHER_FORM = 16, UPPER_CASE = 32, SIGNED = 64 };

/* Only `vsnprintf` sets the first, so without that no character goes near memory. */
static byte __is_to_buffer;
static char *__buffer;
static size_t __buffer_room;
static int __written;

static void __emit(byte c)
{
    __written++;
    if (!__is_to_buffer) __builtin_put(c);
    else if (__buffer_room > 1) __buffer_room--, *__buffer++ = c;
}

static void __repeat(byte c, int times)
{
    for (; times > 0; times--) __emit(c);
}

/* The digits wait in one long number, lowest first, so that they need no memory. */
static void __print_unsigned(unsigned n)
{
    struct { byte digits[10]; } waiting = {{0}};
#define AT(index) waiting.digits[index]
    do {
        n = __divide_unsigned4(n, 10);
        AT(9) = AT(8), AT(8) = AT(7), AT(7) = AT(6), AT(6) = AT(5), AT(5) = AT(4);
        AT(4) = AT(3), AT(3) = AT(2), AT(2) = AT(1), AT(1) = AT(0), AT(0) = '0' + __left_over4;
    } while (n);
    do {
        __builtin_put(AT(0));
        AT(0) = AT(1), AT(1) = AT(2), AT(2) = AT(3), AT(3) = AT(4), AT(4) = AT(5);
        AT(5) = AT(6), AT(6) = AT(7), AT(7) = AT(8), AT(8) = AT(9), AT(9) = 0;
    } while (AT(0));
#undef AT
}

static void __print_signed(int n)
{
    if (n < 0) __builtin_put('-'), n = -n;
    __print_unsigned(n);
}

static void __format_character(byte c, byte flags, int width)
{
    if (!(flags & LEFT)) __repeat(' ', width - 1);
    __emit(c);
    if (flags & LEFT) __repeat(' ', width - 1);
}

/* A negative precision is none. */
static void __format_string(const char *text, byte flags, int width, int precision)
{
    int length = strnlen(text = text ? text : "(null)", precision);
    width -= length;
    if (!(flags & LEFT)) __repeat(' ', width);
    while (length--) __emit(*text++);
    if (flags & LEFT) __repeat(' ', width);
}

/* Writes what comes before so many digits, and returns how many spaces follow them. */
static int __begin_number(byte sign, byte x, byte digits, byte flags, int width, int precision)
{
    int zeros = precision > digits ? precision - digits : 0;
    width -= zeros + digits + !!sign + (x ? 2 : 0);
    if (!(flags & LEFT)) {
        if (flags & ZEROS && precision < 0) zeros = width;
        else __repeat(' ', width);
        width = 0;
    }
    if (sign) __emit(sign);
    if (x) __emit('0'), __emit(x);
    __repeat('0', zeros);
    return width;
}

#define BYTES 4
#define WORD int
#include <integer.inc>
#define BYTES 8
#define WORD long long
#include <integer.inc>

static int __read_count(const char **format)
{
    int count = 0;
    while (isdigit(**format)) count = 10 * count + *(*format)++ - '0';
    return count;
}

/* Reads a length such as `ll`, and returns the size that it stands for. */
static byte __read_size(const char **format)
{
    for (byte size = 4, longs = 0;; ++*format) {
        switch (**format) {
        case 'h': size /= 2; break;
        case 'l': if (longs++) size = 8; break;
        case 'j': case 'L': size = 8; break;
        case 'z': case 't': break;
        default: return size;
        }
    }
}

static void __store_integer(void *to, byte size, long long value)
{
    if (size == 1) *(char *)to = value;
    else if (size == 2) *(short *)to = value;
    else if (size == 4) *(int *)to = value;
    else *(long long *)to = value;
}

int vprintf(const char *next, va_list arguments)
{
    __written = 0;
    for (byte c; (c = *next++);) {
        const char *format = next, *flag;
        static const char __flag_marks[] = "-0+ #";
        byte flags = 0, base = 10, size;
        int width, precision = -1, value;
        if (c != '%') {
            __emit(c);
            continue;
        }
        for (; *format && (flag = strchr(__flag_marks, *format)); format++) flags |= 1 << (flag - __flag_marks);
        width = *format == '*' ? format++, va_arg(arguments, int) : __read_count(&format);
        if (width < 0) width = -width, flags |= LEFT;
        if (*format == '.') precision = *++format == '*' ? format++, va_arg(arguments, int) : __read_count(&format);
        size = __read_size(&format);
        next = format + 1;
        switch (c = *format) {
        case '%': __emit(c); continue;
        case 'c': __format_character(va_arg(arguments, int), flags, width); continue;
        case 's': __format_string(va_arg(arguments, char *), flags, width, precision); continue;
        case 'n': __store_integer(va_arg(arguments, void *), size, __written); continue;
        case 'd': case 'i': flags |= SIGNED; break;
        case 'u': break;
        case 'o': base = 8; break;
        case 'p': flags |= OTHER_FORM; base = 16; break;
        case 'X': flags |= UPPER_CASE; base = 16; break;
        case 'x': base = 16; break;
        default: __builtin_fault("printf was given a conversion that it does not have");
        }
        if (size == 8) {
            __format_integer8(va_arg(arguments, long long), flags, width, precision, base);
            continue;
        }
        value = va_arg(arguments, int);
        if (size == 2) value = flags & SIGNED ? (short)value : (unsigned short)value;
        if (size == 1) value = flags & SIGNED ? (signed char)value : (byte)value;
        if (c == 'p' && !value) __format_string("(nil)", flags, width, -1);
        else __format_integer4(value, flags, width, precision, base);
    }
    return __written;
}

int vsnprintf(char *to, size_t size, const char *format, va_list arguments)
{
    __is_to_buffer = 1, __buffer = to, __buffer_room = size;
    vprintf(format, arguments);
    __is_to_buffer = 0;
    if (size) *__buffer = 0;
    return __written;
}

int vfprintf(FILE *stream, const char *format, va_list arguments) { return vprintf(format, arguments); }
int vsprintf(char *to, const char *format, va_list arguments) { return vsnprintf(to, -1, format, arguments); }
int printf(const char *format, ...) { return vprintf(format, __builtin_unnamed); }
int fprintf(FILE *stream, const char *format, ...) { return vprintf(format, __builtin_unnamed); }
int sprintf(char *to, const char *format, ...) { return vsnprintf(to, -1, format, __builtin_unnamed); }
int snprintf(char *to, size_t size, const char *format, ...) { return vsnprintf(to, size, format, __builtin_unnamed); }
