#ifndef _STDDEF_H
#define _STDDEF_H
#define __STDC_VERSION_STDDEF_H__ 202311L

typedef unsigned size_t;
typedef int ptrdiff_t;
typedef long wchar_t;

#define NULL ((void *)0)
#define offsetof(type, member) ((size_t) & ((type *)0)->member)
typedef struct {
    _Alignas(8) long long __most;
} max_align_t;
typedef __typeof__(__nullptr) nullptr_t;

/* Behind the macro is a function, so that an older program can have its own. */
#define unreachable unreachable
__attribute__((__noreturn__)) void unreachable(void);

#endif
