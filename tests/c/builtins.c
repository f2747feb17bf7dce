#include "check.h"
#include <limits.h>

enum colour { RED };
enum suit { SPADES };

void missing_hook(void) __attribute__((weak));
extern int missing_count __attribute__((weak));
#pragma weak absent_hook
void absent_hook(void);
int other_name(void);
#pragma weak other_name = present_hook
__attribute__((weak)) int present_hook(void) { return 3; }
static void (*kept_hook)(void) = missing_hook;

int main(void) {
    if (missing_hook) missing_hook();
    IS(1, !missing_hook && kept_hook == NULL && &missing_count == NULL);
    IS(3, &missing_count ? missing_count : present_hook ? present_hook() : 0);
    int n;
    unsigned char c;
    long long wide;
    unsigned long long huge;
    IS(28, __builtin_clz(V(8)));
    IS(40, __builtin_ctzll(V(1ll << 40)));
    IS(33, __builtin_popcountll(V(0x1FFFFFFFF)));
    IS(1, __builtin_parity(V(7)));
    IS(4, __builtin_ffs(V(8)));
    IS(31, __builtin_clrsb(V(-1)));
    IS(0x78563412, __builtin_bswap32(V(0x12345678)));
    IS(1ll << 56, __builtin_bswap64(V(1)));
    IS(5, __builtin_expect(V(5), 0));
    IS(2, __builtin_strlen("ab"));
    SAME(2, __builtin_fabs(V(-2.)));
    IS(1, __builtin_isunordered(V(1.), __builtin_nanl("")));
    IS(0, __builtin_islessgreater(V(1.), __builtin_nan("")));
    IS(1, __builtin_isless(V(1e308), __builtin_infl()));
    IS(1, __builtin_constant_p(1 + 2));
    IS(1, __builtin_types_compatible_p(int, const signed));
    IS(0, __builtin_types_compatible_p(enum colour, enum suit));
    IS(1, __builtin_types_compatible_p(enum colour, unsigned));
    IS(1, _Generic((enum colour)0, enum colour: 1, enum suit: 2));
    IS(1, _Generic((int *)0, int *: 1, volatile int *: 2));
    IS(2, _Generic(&V(0), volatile int *: 2, int *: 1));
    IS(1, _Generic(V(0), int: 1, default: 2));
    IS(1, _Generic((int **)0, int **: 1, int *restrict *: 2));
    IS(1, _Generic(n ? (const int *)&n : (volatile int *)&n, const volatile int *: 1, default: 2));
    IS(1, ({ volatile struct { int a[2]; } s; _Generic(s.a, volatile int *: 1, int *: 2); }));
    IS(1, ({ typedef int row[V(2)]; const row r; _Generic(r, const int *: 1, int *: 2); }));
    IS(1, __builtin_types_compatible_p(const volatile int[2], int[2]));
    IS(0, __builtin_types_compatible_p(volatile int *, int *));
    IS(8, sizeof __builtin_choose_expr(0, 1, 2.));
    IS(1, __builtin_add_overflow(V(INT_MAX), 1, &n) && n == INT_MIN);
    IS(0, __builtin_add_overflow(V(-1), 256u, &c));
    IS(1, __builtin_sub_overflow(V(0), 1, &huge));
    IS(0, __builtin_mul_overflow(V(-1ll << 31), 1ll << 32, &wide));
    IS(1, __builtin_mul_overflow(V(1ll << 31), 1ll << 32, &wide));
    IS(1, __builtin_mul_overflow(V(1ull << 32), 1ull << 32, &huge));
    IS(8, ({ __auto_type x = 1ll; sizeof x; }));
    IS(1, ({ __asm__ __volatile__("" ::: "memory"); 1; }));
    IS(3, absent_hook ? 0 : other_name());
    DONE;
}
