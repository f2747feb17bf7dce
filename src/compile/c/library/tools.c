/* What small tools use for their messages and their paths. */
#include <err.h>
#include <errno.h>
#include <error.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void tell(const char *format, va_list values, const char *cause) {
    fputs("program: ", stderr);
    if (format) vfprintf(stderr, format, values);
    if (cause) fputs(format ? ": " : "", stderr), fputs(cause, stderr);
    fputc('\n', stderr);
}

void vwarn(const char *format, va_list values) { tell(format, values, strerror(errno)); }
void vwarnx(const char *format, va_list values) { tell(format, values, NULL); }
void warn(const char *format, ...) { vwarn(format, __builtin_unnamed); }
void warnx(const char *format, ...) { vwarnx(format, __builtin_unnamed); }
void verr(int status, const char *format, va_list values) { vwarn(format, values), exit(status); }
void verrx(int status, const char *format, va_list values) { vwarnx(format, values), exit(status); }
void err(int status, const char *format, ...) { vwarn(format, __builtin_unnamed), exit(status); }
void errx(int status, const char *format, ...) { vwarnx(format, __builtin_unnamed), exit(status); }

unsigned error_message_count;

void error(int status, int cause, const char *format, ...) {
    tell(format, __builtin_unnamed, cause ? strerror(cause) : NULL);
    error_message_count++;
    if (status) exit(status);
}

/* A slash that is all of the path stays. */
static char *without_last_slashes(char *path) {
    for (char *end = path + strlen(path); end > path + 1 && end[-1] == '/';) *--end = 0;
    return path;
}

char *basename(char *path) {
    if (!path || !*path) return ".";
    char *slash = strrchr(without_last_slashes(path), '/');
    return slash && slash[1] ? slash + 1 : path;
}

char *dirname(char *path) {
    char *slash = path ? strrchr(without_last_slashes(path), '/') : NULL;
    if (!slash) return ".";
    slash[1] = 0;
    return without_last_slashes(path);
}
