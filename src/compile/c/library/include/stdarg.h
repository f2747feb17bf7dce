#ifndef _STDARG_H
#define _STDARG_H

/* The unnamed arguments lie in a row, each padded to four bytes. */
typedef char *va_list;

#define __va_room(type) ((sizeof(type) + 3) & ~3u)
#define va_start(list, last) ((void)((list) = __builtin_unnamed))
#define va_arg(list, type) (*(__typeof__(type) *)(((list) += __va_room(type)) - __va_room(type)))
#define va_copy(to, from) ((void)((to) = (from)))
#define va_end(list) ((void)0)

#endif
