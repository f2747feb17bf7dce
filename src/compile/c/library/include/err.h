#ifndef _ERR_H
#define _ERR_H

#include <stdarg.h>

__attribute__((__format__(__printf__, 1, 2))) void warn(const char *format, ...);
__attribute__((__format__(__printf__, 1, 2))) void warnx(const char *format, ...);
__attribute__((__noreturn__, __format__(__printf__, 2, 3))) void err(int status, const char *format,
                                                                     ...);
__attribute__((__noreturn__, __format__(__printf__, 2, 3))) void errx(int status,
                                                                      const char *format, ...);
__attribute__((__noreturn__)) void verr(int status, const char *format, va_list values);
__attribute__((__noreturn__)) void verrx(int status, const char *format, va_list values);
void vwarn(const char *format, va_list values);
void vwarnx(const char *format, va_list values);

#endif
