/* Input, output and numbers in wide characters, by way of the narrow functions. */
#include <inttypes.h>
#include <internal.h>
#include <printing.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <wchar.h>

/* As in glibc, what has no byte in the C locale is written as a question mark. */
static char *narrowed(char *to, const wchar_t *text) {
    for (char *next = to; (*next++ = (unsigned)*text < 128 ? *text : '?');) text++;
    return to;
}

#define NARROWED(text) narrowed(__builtin_alloca(wcslen(text) + 1), text)

int fwide(FILE *stream, int mode) { return mode; }
wint_t fgetwc(FILE *stream) { return btowc(fgetc(stream)); }
wint_t getwc(FILE *stream) { return fgetwc(stream); }
wint_t getwchar(void) { return fgetwc(stdin); }
wint_t ungetwc(wint_t c, FILE *stream) { return ungetc(wctob(c), stream); }
wint_t fputwc(wchar_t c, FILE *stream) { return fputc((unsigned)c < 128 ? c : '?', stream) == EOF ? WEOF : c; }
wint_t putwc(wchar_t c, FILE *stream) { return fputwc(c, stream); }
wint_t putwchar(wchar_t c) { return fputwc(c, stdout); }
int fputws(const wchar_t *text, FILE *stream) { return fputs(NARROWED(text), stream); }

wchar_t *fgetws(wchar_t *line, int size, FILE *stream) {
    char bytes[size > 0 ? size : 1];
    return fgets(bytes, size, stream) && mbstowcs(line, bytes, size) != -1 ? line : NULL;
}

static void to_stream(void *stream, int c) { fputwc(c, stream); }

int vfwprintf(FILE *stream, const wchar_t *format, va_list arguments) {
    return __format_wide(to_stream, stream, format, NARROWED(format), arguments);
}

typedef struct { wchar_t *next, *end; } Buffer;

static void to_buffer(void *context, int c) {
    Buffer *buffer = context;
    if (buffer->next < buffer->end) *buffer->next++ = c;
}

int vswprintf(wchar_t *to, size_t count, const wchar_t *format, va_list arguments) {
    if (!count) return -1;
    Buffer buffer = {to, to + count - 1};
    int length = __format_wide(to_buffer, &buffer, format, NARROWED(format), arguments);
    *buffer.next = 0;
    return length < count ? length : -1;
}

int vwprintf(const wchar_t *format, va_list arguments) { return vfwprintf(stdout, format, arguments); }
int wprintf(const wchar_t *format, ...) { return vfwprintf(stdout, format, __builtin_unnamed); }
int fwprintf(FILE *stream, const wchar_t *format, ...) { return vfwprintf(stream, format, __builtin_unnamed); }
int swprintf(wchar_t *to, size_t count, const wchar_t *format, ...) { return vswprintf(to, count, format, __builtin_unnamed); }

int vfwscanf(FILE *stream, const wchar_t *format, va_list arguments) { return vfscanf(stream, NARROWED(format), arguments); }
int vswscanf(const wchar_t *text, const wchar_t *format, va_list arguments) { return vsscanf(NARROWED(text), NARROWED(format), arguments); }
int vwscanf(const wchar_t *format, va_list arguments) { return vfwscanf(stdin, format, arguments); }
int wscanf(const wchar_t *format, ...) { return vfwscanf(stdin, format, __builtin_unnamed); }
int fwscanf(FILE *stream, const wchar_t *format, ...) { return vfwscanf(stream, format, __builtin_unnamed); }
int swscanf(const wchar_t *text, const wchar_t *format, ...) { return vswscanf(text, format, __builtin_unnamed); }

size_t wcsftime(wchar_t *to, size_t count, const wchar_t *format, const struct tm *date) {
    char bytes[count + 1];
    return strftime(bytes, count, NARROWED(format), date) ? mbstowcs(to, bytes, count) : 0;
}

#define READ(call) \
    char *bytes = NARROWED(text), *stop = bytes; \
    __auto_type number = call; \
    if (end) *end = (wchar_t *)text + (stop - bytes); \
    return number

double wcstod(const wchar_t *text, wchar_t **end) { READ(strtod(bytes, &stop)); }
float wcstof(const wchar_t *text, wchar_t **end) { READ(strtof(bytes, &stop)); }
long double wcstold(const wchar_t *text, wchar_t **end) { return wcstod(text, end); }
long wcstol(const wchar_t *text, wchar_t **end, int base) { READ(strtol(bytes, &stop, base)); }
long long wcstoll(const wchar_t *text, wchar_t **end, int base) { READ(strtoll(bytes, &stop, base)); }
unsigned long wcstoul(const wchar_t *text, wchar_t **end, int base) { READ(strtoul(bytes, &stop, base)); }
unsigned long long wcstoull(const wchar_t *text, wchar_t **end, int base) { READ(strtoull(bytes, &stop, base)); }
intmax_t wcstoimax(const wchar_t *text, wchar_t **end, int base) { return wcstoll(text, end, base); }
uintmax_t wcstoumax(const wchar_t *text, wchar_t **end, int base) { return wcstoull(text, end, base); }
