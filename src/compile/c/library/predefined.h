/* What gcc knows without a header. A `__builtin_` name that is not here is the library's function.
 */
#define __STDC__ 1
#define __STDC_VERSION__ 202311L
#define __STDC_HOSTED__ 1
#define __STDC_NO_THREADS__ 1
#define __STDC_EMBED_NOT_FOUND__ 0
#define __STDC_EMBED_FOUND__ 1
#define __STDC_EMBED_EMPTY__ 2
#define __STDC_ISO_10646__ 201706L
#define __STDC_UTF_16__ 1
#define __STDC_UTF_32__ 1
#define __KAOTRANS__ 1
#define __ILP32__ 1
/* The same source always gives the same program. */
#define __DATE__ "Jan  1 1970"
#define __TIME__ "00:00:00"

/* The unnamed arguments lie in a row, each padded to four bytes. */
typedef char *__builtin_va_list;
#define __builtin_va_room(type) ((sizeof(type) + 3) & ~3u)
#define __builtin_va_start(list, ...) ((void)((list) = __builtin_unnamed))
#define __builtin_va_arg(list, type) \
    (*(__typeof__(type) *)(((list) += __builtin_va_room(type)) - __builtin_va_room(type)))
#define __builtin_va_copy(to, from) ((void)((to) = (from)))
#define __builtin_va_end(list) ((void)(list))

#define __builtin_offsetof(type, member) ((unsigned)&((type *)0)->member)
#define __builtin_unreachable() __builtin_fault("the program reached `__builtin_unreachable`")
#define __builtin_trap() __builtin_fault("the program called `__builtin_trap`")
#define __builtin_prefetch(address, ...) ((void)(address))
#define __builtin_assume_aligned(address, ...) ((void *)(address))
#define __builtin_inf() 1e999
#define __builtin_inff() 1e999f
#define __builtin_infl() 1e999L
#define __builtin_huge_val() 1e999
#define __builtin_huge_valf() 1e999f
#define __builtin_huge_vall() 1e999L
#define __builtin_nan(tag) (-(0.0 / 0.0))
#define __builtin_nanf(tag) (-(0.0f / 0.0f))
#define __builtin_nanl(tag) (-(0.0L / 0.0L))
#define __builtin_isgreater(x, y) ((x) > (y))
#define __builtin_isgreaterequal(x, y) ((x) >= (y))
#define __builtin_isless(x, y) ((x) < (y))
#define __builtin_islessequal(x, y) ((x) <= (y))

/* Each operand goes with whether it is negative, and the result with its size and sign. */
#define __builtin_checked(operation, a, b, to) \
    __extension__({ \
        __auto_type __a = (a); \
        __auto_type __b = (b); \
        __builtin_overflows(operation, __a, __a < 0, __b, __b < 0, to, sizeof *(to), \
                            (__typeof__(*(to)))-1 < 0); \
    })
#define __builtin_add_overflow(a, b, to) __builtin_checked('+', a, b, to)
#define __builtin_sub_overflow(a, b, to) __builtin_checked('-', a, b, to)
#define __builtin_mul_overflow(a, b, to) __builtin_checked('*', a, b, to)
_Bool __builtin_overflows(int, unsigned long long, int, unsigned long long, int, void *, int, int);

__attribute__((__noreturn__)) void __builtin_fault(const char *message);
long __builtin_expect(long value, long expected);
void *__builtin_alloca(unsigned size);
int __builtin_clz(unsigned), __builtin_clzl(unsigned long), __builtin_clzll(unsigned long long);
int __builtin_ctz(unsigned), __builtin_ctzl(unsigned long), __builtin_ctzll(unsigned long long);
int __builtin_clrsb(int), __builtin_clrsbl(long), __builtin_clrsbll(long long);
int __builtin_popcount(unsigned), __builtin_popcountl(unsigned long),
    __builtin_popcountll(unsigned long long);
int __builtin_parity(unsigned), __builtin_parityl(unsigned long),
    __builtin_parityll(unsigned long long);
int __builtin_isnan(double), __builtin_isinf(double), __builtin_isfinite(double),
    __builtin_signbit(double);
int __builtin_isunordered(double, double), __builtin_islessgreater(double, double);
unsigned short __builtin_bswap16(unsigned short);
unsigned __builtin_bswap32(unsigned);
unsigned long long __builtin_bswap64(unsigned long long);
