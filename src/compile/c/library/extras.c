/* Small functions of C23, POSIX and glibc that only wrap another. */
#include <errno.h>
#include <float.h>
#include <internal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

int getchar_unlocked(void) { return getchar(); }
int getc_unlocked(FILE *stream) { return getc(stream); }
int putchar_unlocked(int c) { return putchar(c); }
int putc_unlocked(int c, FILE *stream) { return putc(c, stream); }
int putw(int word, FILE *stream) { return fwrite(&word, sizeof word, 1, stream) ? 0 : EOF; }
int fseeko(FILE *stream, off_t offset, int origin) { return fseek(stream, offset, origin); }
off_t ftello(FILE *stream) { return ftell(stream); }
void setlinebuf(FILE *stream) {}
char *gcvt(double value, int digits, char *to) {
    return sprintf(to, "%.*g", digits < DBL_DECIMAL_DIG ? digits : DBL_DECIMAL_DIG, value), to;
}
char *stpncpy(char *to, const char *from, size_t size) {
    return strncpy(to, from, size) + strnlen(from, size);
}
char *asctime_r(const struct tm *date, char *to) { return strcpy(to, asctime(date)); }
char *ctime_r(const time_t *moment, char *to) { return strcpy(to, ctime(moment)); }
int timespec_get(struct timespec *now, int base) {
    return clock_gettime(CLOCK_REALTIME, now) ? 0 : base;
}
int timespec_getres(struct timespec *step, int base) {
    return clock_getres(CLOCK_REALTIME, step) ? 0 : base;
}
void flockfile(FILE *stream) {}
int ftrylockfile(FILE *stream) { return 0; }
void funlockfile(FILE *stream) {}
void *memalign(size_t alignment, size_t size) { return aligned_alloc(alignment, size); }
void free_sized(void *block, size_t size) { free(block); }
void free_aligned_sized(void *block, size_t alignment, size_t size) { free(block); }
size_t memalignment(const void *address) { return (size_t)address & -(size_t)address; }
int strfromd(char *to, size_t size, const char *format, double value) {
    return snprintf(to, size, format, value);
}
int strfromf(char *to, size_t size, const char *format, float value) {
    return strfromd(to, size, format, value);
}
int strfroml(char *to, size_t size, const char *format, long double value) {
    return strfromd(to, size, format, value);
}

int getw(FILE *stream) {
    int word;
    return fread(&word, sizeof word, 1, stream) ? word : EOF;
}

void *reallocarray(void *block, size_t count, size_t size) {
    if (size && count > (size_t)-1 / size) return errno = ENOMEM, NULL;
    return realloc(block, count * size);
}
