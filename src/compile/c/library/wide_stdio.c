/* Input, output and numbers in wide characters, by way of the narrow functions. */
#include <characters.h>
#include <inttypes.h>
#include <printing.h>
#include <stdlib.h>
#include <streams.h>
#include <time.h>
#include <wctype.h>

/* A copy with a byte for each character, in which only ASCII means anything. */
static char *narrowed(char *to, const wchar_t *text, size_t length) {
    for (size_t index = 0; index < length; index++)
        to[index] = IS_ASCII(text[index]) ? text[index] : '?';
    to[length] = 0;
    return to;
}

#define NARROWED(text) narrowed(__builtin_alloca(wcslen(text) + 1), text, wcslen(text))

/* It is only reported: a stream takes both kinds of call. */
int fwide(FILE *stream, int wanted) {
    FILE *file = opened(stream);
    signed char *orientation =
        file ? &file->orientation : &__standard_streams[CONSOLE_DESCRIPTOR(stream)].orientation;
    if (!file && (stream == stdin    ? __has_used_input
                  : stream == stdout ? __has_used_output
                                     : __has_used_errors))
        wanted = -1;
    if (!*orientation) *orientation = (wanted > 0) - (wanted < 0);
    return *orientation;
}

wint_t fgetwc(FILE *stream) {
    mbstate_t state = {0};
    wchar_t c;
    fwide(stream, 1);
    for (size_t size = INCOMPLETE; size == INCOMPLETE;) {
        int next = fgetc(stream);
        if (next == EOF) return mbsinit(&state) ? WEOF : (errno = EILSEQ, WEOF);
        if ((size = mbrtowc(&c, &(char){next}, 1, &state)) != INVALID) continue;
        /* As in glibc, what is no character stays in the way. */
        ungetc(next, stream);
        if (opened(stream)) opened(stream)->has_failed = 1;
        else __console_has_failed = 1;
        return WEOF;
    }
    return c;
}

wint_t ungetwc(wint_t c, FILE *stream) {
    char bytes[MB_LEN_MAX];
    size_t size = c == WEOF ? INVALID : wcrtomb(bytes, c, NULL);
    if (size == INVALID) return WEOF;
    while (size--)
        if (ungetc((byte)bytes[size], stream) == EOF) return WEOF;
    return c;
}

/* As in glibc, what has no bytes in the locale is written as a question mark. */
wint_t fputwc(wchar_t c, FILE *stream) {
    char bytes[MB_LEN_MAX];
    int old_errno = errno;
    size_t size = wcrtomb(bytes, c, NULL);
    if (size == INVALID) *bytes = '?', size = 1, errno = old_errno;
    fwide(stream, 1);
    return fwrite(bytes, size, 1, stream) ? c : WEOF;
}

wint_t getwc(FILE *stream) { return fgetwc(stream); }
wint_t getwchar(void) { return fgetwc(stdin); }
wint_t putwc(wchar_t c, FILE *stream) { return fputwc(c, stream); }
wint_t putwchar(wchar_t c) { return fputwc(c, stdout); }

int fputws(const wchar_t *text, FILE *stream) {
    for (; *text; text++)
        if (fputwc(*text, stream) == WEOF) return EOF;
    return 1;
}

wchar_t *fgetws(wchar_t *line, int size, FILE *stream) {
    wchar_t *next = line;
    wint_t c = 0;
    while (--size > 0 && c != '\n' && (c = fgetwc(stream)) != WEOF) *next++ = c;
    if (size < 0 || (c == WEOF && next == line)) return NULL;
    *next = 0;
    return line;
}

static int put_on_stream(void *stream, int c) { return fputwc(c, stream); }
static int get_from_stream(void *stream, int takes) {
    return takes ? fgetwc(stream) : ungetwc(fgetwc(stream), stream);
}

int vfwprintf(FILE *stream, const wchar_t *format, va_list arguments) {
    return __format_wide(&(WideCall){format, stream, put_on_stream}, NARROWED(format), arguments);
}

typedef struct {
    wchar_t *next, *end;
} Buffer;

static int put_in_buffer(void *context, int c) {
    Buffer *buffer = context;
    return buffer->next < buffer->end ? *buffer->next++ = c, 0 : WEOF;
}

static int get_from_text(void *context, int takes) {
    const wchar_t **next = context;
    return !**next ? EOF : takes ? *(*next)++ : **next;
}

int vswprintf(wchar_t *to, size_t count, const wchar_t *format, va_list arguments) {
    if (!count) return -1;
    Buffer buffer = {to, to + count - 1};
    int length =
        __format_wide(&(WideCall){format, &buffer, put_in_buffer}, NARROWED(format), arguments);
    *buffer.next = 0;
    return length;
}

int vwprintf(const wchar_t *format, va_list arguments) {
    return vfwprintf(stdout, format, arguments);
}
int wprintf(const wchar_t *format, ...) { return vfwprintf(stdout, format, __builtin_unnamed); }
int fwprintf(FILE *stream, const wchar_t *format, ...) {
    return vfwprintf(stream, format, __builtin_unnamed);
}
int swprintf(wchar_t *to, size_t count, const wchar_t *format, ...) {
    return vswprintf(to, count, format, __builtin_unnamed);
}

int vfwscanf(FILE *stream, const wchar_t *format, va_list arguments) {
    return __scan_wide(&(WideCall){format, stream, .get = get_from_stream}, NARROWED(format),
                       arguments);
}

int vswscanf(const wchar_t *text, const wchar_t *format, va_list arguments) {
    return __scan_wide(&(WideCall){format, &text, .get = get_from_text}, NARROWED(format),
                       arguments);
}

int vwscanf(const wchar_t *format, va_list arguments) { return vfwscanf(stdin, format, arguments); }
int wscanf(const wchar_t *format, ...) { return vfwscanf(stdin, format, __builtin_unnamed); }
int fwscanf(FILE *stream, const wchar_t *format, ...) {
    return vfwscanf(stream, format, __builtin_unnamed);
}
int swscanf(const wchar_t *text, const wchar_t *format, ...) {
    return vswscanf(text, format, __builtin_unnamed);
}

/* By way of UTF-8, whatever the locale. */
size_t wcsftime(wchar_t *to, size_t count, const wchar_t *format, const struct tm *date) {
    char narrow[MB_LEN_MAX * wcslen(format) + 1], bytes[MB_LEN_MAX * count + 1], *end = narrow;
    for (size_t size = 0; *format && size != INVALID; format++)
        if ((size = __encode_utf8(end, *format)) != INVALID) end += size;
    *end = 0;
    if (!strftime(bytes, sizeof bytes, narrow, date)) *bytes = 0;
    mbstate_t state = {0};
    const char *next = bytes;
    for (size_t length = 0; length < count; length++) {
        size_t size = __decode_utf8(to + length, next, MB_LEN_MAX, &state);
        if (!size) return length;
        next += size;
    }
    return 0;
}

/* How much of a text a number could take. */
static size_t word_length(const wchar_t *text) {
    size_t length = 0;
    while (text[length] > ' ' && text[length] != ',') length++;
    return length;
}

#define READ(call) \
    const wchar_t *start = text; \
    while (iswspace(*start)) start++; \
    char bytes[word_length(start) + 1], *stop = narrowed(bytes, start, sizeof bytes - 1); \
    __auto_type number = call; \
    if (end) *end = (wchar_t *)(stop == bytes ? text : start + (stop - bytes)); \
    return number

double wcstod(const wchar_t *text, wchar_t **end) { READ(strtod(bytes, &stop)); }
float wcstof(const wchar_t *text, wchar_t **end) { READ(strtof(bytes, &stop)); }
long double wcstold(const wchar_t *text, wchar_t **end) { return wcstod(text, end); }
long wcstol(const wchar_t *text, wchar_t **end, int base) { READ(strtol(bytes, &stop, base)); }
long long wcstoll(const wchar_t *text, wchar_t **end, int base) {
    READ(strtoll(bytes, &stop, base));
}
unsigned long wcstoul(const wchar_t *text, wchar_t **end, int base) {
    READ(strtoul(bytes, &stop, base));
}
unsigned long long wcstoull(const wchar_t *text, wchar_t **end, int base) {
    READ(strtoull(bytes, &stop, base));
}
intmax_t wcstoimax(const wchar_t *text, wchar_t **end, int base) {
    return wcstoll(text, end, base);
}
uintmax_t wcstoumax(const wchar_t *text, wchar_t **end, int base) {
    return wcstoull(text, end, base);
}
