#ifndef _STDARG_H
#define _STDARG_H
#define __STDC_VERSION_STDARG_H__ 202311L

typedef __builtin_va_list va_list;

#define va_start __builtin_va_start
#define va_arg __builtin_va_arg
#define va_copy __builtin_va_copy
#define va_end __builtin_va_end

#endif
