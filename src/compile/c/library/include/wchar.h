#ifndef _WCHAR_H
#define _WCHAR_H
#define __STDC_VERSION_WCHAR_H__ 202311L

#include <stddef.h>

typedef unsigned wint_t;
typedef struct {
    unsigned __value;
    unsigned short __missing, __length;
} mbstate_t;
typedef struct __stream FILE;
struct tm;

#define WEOF 0xFFFFFFFFu
#define WCHAR_MIN __WCHAR_MIN__
#define WCHAR_MAX __WCHAR_MAX__

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wmemset(wchar_t *to, wchar_t c, size_t count);
wchar_t *wmemchr(const wchar_t *text, wchar_t c, size_t count);
int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count);
size_t wcsnlen(const wchar_t *text, size_t most);
size_t wcslen(const wchar_t *text);
wchar_t *wcscpy(wchar_t *to, const wchar_t *from);
wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wcscat(wchar_t *to, const wchar_t *from);
wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t most);
int wcsncmp(const wchar_t *a, const wchar_t *b, size_t most);
int wcscmp(const wchar_t *a, const wchar_t *b);
int wcscoll(const wchar_t *a, const wchar_t *b);
size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wcschr(const wchar_t *text, wchar_t c);
wchar_t *wcsrchr(const wchar_t *text, wchar_t c);
wchar_t *wcsstr(const wchar_t *text, const wchar_t *part);
size_t wcsspn(const wchar_t *text, const wchar_t *set);
size_t wcscspn(const wchar_t *text, const wchar_t *set);
wchar_t *wcspbrk(const wchar_t *text, const wchar_t *set);
wchar_t *wcstok(wchar_t *text, const wchar_t *separators, wchar_t **rest);
wchar_t *wcpcpy(wchar_t *to, const wchar_t *from);
wchar_t *wcsdup(const wchar_t *text);
int wcscasecmp(const wchar_t *a, const wchar_t *b);
int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t most);
int wcwidth(wchar_t c);
int wcswidth(const wchar_t *text, size_t most);

size_t mbsnrtowcs(wchar_t *to, const char **text, size_t size, size_t most, mbstate_t *state);
size_t wcsnrtombs(char *to, const wchar_t **text, size_t count, size_t room, mbstate_t *state);
wint_t btowc(int c);
int wctob(wint_t c);
int mbsinit(const mbstate_t *state);
size_t mbrtowc(wchar_t *to, const char *text, size_t size, mbstate_t *state);
size_t wcrtomb(char *to, wchar_t c, mbstate_t *state);
size_t mbsrtowcs(wchar_t *to, const char **text, size_t most, mbstate_t *state);
size_t wcsrtombs(char *to, const wchar_t **text, size_t most, mbstate_t *state);
size_t mbrlen(const char *text, size_t size, mbstate_t *state);

/* It has to see every use of the standard output. */
__attribute__((__redirects__)) int fwide(FILE *stream, int mode);
wint_t fgetwc(FILE *stream);
wint_t getwc(FILE *stream);
wint_t getwchar(void);
wint_t ungetwc(wint_t c, FILE *stream);
wint_t fputwc(wchar_t c, FILE *stream);
wint_t putwc(wchar_t c, FILE *stream);
wint_t putwchar(wchar_t c);
int fputws(const wchar_t *text, FILE *stream);
wchar_t *fgetws(wchar_t *line, int size, FILE *stream);
int vfwprintf(FILE *stream, const wchar_t *format, __builtin_va_list arguments);
int vswprintf(wchar_t *to, size_t count, const wchar_t *format, __builtin_va_list arguments);
int vwprintf(const wchar_t *format, __builtin_va_list arguments);
int wprintf(const wchar_t *format, ...);
int fwprintf(FILE *stream, const wchar_t *format, ...);
int swprintf(wchar_t *to, size_t count, const wchar_t *format, ...);
int vfwscanf(FILE *stream, const wchar_t *format, __builtin_va_list arguments);
int vswscanf(const wchar_t *text, const wchar_t *format, __builtin_va_list arguments);
int vwscanf(const wchar_t *format, __builtin_va_list arguments);
int wscanf(const wchar_t *format, ...);
int fwscanf(FILE *stream, const wchar_t *format, ...);
int swscanf(const wchar_t *text, const wchar_t *format, ...);
size_t wcsftime(wchar_t *to, size_t count, const wchar_t *format, const struct tm *date);
double wcstod(const wchar_t *text, wchar_t **end);
float wcstof(const wchar_t *text, wchar_t **end);
long double wcstold(const wchar_t *text, wchar_t **end);
long wcstol(const wchar_t *text, wchar_t **end, int base);
long long wcstoll(const wchar_t *text, wchar_t **end, int base);
unsigned long wcstoul(const wchar_t *text, wchar_t **end, int base);
unsigned long long wcstoull(const wchar_t *text, wchar_t **end, int base);

#endif
