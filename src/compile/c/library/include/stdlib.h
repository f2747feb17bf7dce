#ifndef _STDLIB_H
#define _STDLIB_H
#define __STDC_VERSION_STDLIB_H__ 202311L

#include <alloca.h>
#include <stddef.h>
#include <sys/types.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647

typedef struct {
    int quot, rem;
} div_t;
typedef struct {
    long quot, rem;
} ldiv_t;
typedef struct {
    long long quot, rem;
} lldiv_t;

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);

__attribute__((__noreturn__)) void abort(void);
int atexit(void (*handler)(void));
int on_exit(void (*handler)(int status, void *argument), void *argument);
int at_quick_exit(void (*handler)(void));
__attribute__((__noreturn__)) void quick_exit(int status);
__attribute__((__noreturn__)) void exit(int status);
__attribute__((__noreturn__)) void _Exit(int status);
__attribute__((__needs_host__)) char *getenv(const char *name);
int setenv(const char *name, const char *value, int replaces);
int unsetenv(const char *name);
int putenv(char *entry);
int clearenv(void);
int mkstemp(char *pattern);
int mkstemps(char *pattern, int suffix);
int mkostemp(char *pattern, int flags);
int mkostemps(char *pattern, int suffix, int flags);
char *mkdtemp(char *pattern);
char *mktemp(char *pattern);
char *realpath(const char *path, char *to);
int system(const char *command);

double atof(const char *text);
double strtod(const char *text, char **end);
float strtof(const char *text, char **end);
long double strtold(const char *text, char **end);
int atoi(const char *text);
long atol(const char *text);
long long atoll(const char *text);
long strtol(const char *text, char **end, int base);
long long strtoll(const char *text, char **end, int base);
unsigned long strtoul(const char *text, char **end, int base);
unsigned long long strtoull(const char *text, char **end, int base);

int abs(int n);
long labs(long n);
long long llabs(long long n);
div_t div(int n, int divisor);
ldiv_t ldiv(long n, long divisor);
lldiv_t lldiv(long long n, long long divisor);
int rand(void);
void srand(unsigned seed);

void *bsearch(const void *key, const void *items, size_t count, size_t size,
              int (*compare)(const void *, const void *));
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
void qsort_r(void *items, size_t count, size_t size,
             int (*compare)(const void *, const void *, void *), void *context);

size_t __longest_character(void);
#define MB_CUR_MAX __longest_character()
int mbtowc(wchar_t *to, const char *text, size_t size);
int mblen(const char *text, size_t size);
int wctomb(char *to, wchar_t c);
size_t mbstowcs(wchar_t *to, const char *text, size_t most);
size_t wcstombs(char *to, const wchar_t *text, size_t most);
void *aligned_alloc(size_t alignment, size_t size);
int posix_memalign(void **block, size_t alignment, size_t size);
long random(void);
void srandom(unsigned seed);
void srand48(long seed);
long lrand48(void);
double drand48(void);
long mrand48(void);
double erand48(unsigned short state[3]);
long nrand48(unsigned short state[3]);
long jrand48(unsigned short state[3]);
unsigned short *seed48(unsigned short state[3]);
void *memalign(size_t alignment, size_t size);
int rand_r(unsigned *seed);
void free_sized(void *block, size_t size);
void free_aligned_sized(void *block, size_t alignment, size_t size);
size_t memalignment(const void *address);
int strfromd(char *to, size_t size, const char *format, double value);
int strfromf(char *to, size_t size, const char *format, float value);
int strfroml(char *to, size_t size, const char *format, long double value);
void *reallocarray(void *block, size_t count, size_t size);
char *gcvt(double value, int digits, char *to);

#endif
