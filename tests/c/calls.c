#include "check.h"
#include <stdarg.h>

struct pair { int a; double b; };
int narrow(c, s, n) char c; short s; { return c + s + n; }
double widened(f) float f; { return f; }
int scoped(struct own { int x; } *p) { struct own copy = *p; return copy.x; }
static int depth(int n) { return n ? 1 + depth(n - 1) : 0; }
static int swapped(int a, int b, int times) { return times ? swapped(b, a, times - 1) : a * 10 + b; }
static long long many(char a, long long b, short c, double d, int e, int f, int g) { return a + b + c + d + e * f * g; }
static int (*pick(int which))(int) { return which ? depth : 0; }
inline int doubled(int n) { return 2 * n; }
extern int doubled(int);
int aliased(int) __attribute__((alias("depth")));
static int constructed;
__attribute__((constructor)) static void construct(void) { constructed = 5; }

static int ended(int n, ...) { va_list lists[1]; va_start(lists[n], n); va_end(lists[n++]); return n; }
static double total(const char *kinds, ...) {
    va_list list;
    double sum = 0;
    va_start(list, kinds);
    for (; *kinds; kinds++) sum += *kinds == 'i' ? va_arg(list, int) : *kinds == 'l' ? va_arg(list, long long) : *kinds == 'd' ? va_arg(list, double) : va_arg(list, struct pair).b;
    va_end(list);
    return sum;
}

int main(void) {
    IS(321, narrow(1, 20, 300));
    IS(321, V((int (*)())narrow)(257, 20, 300));
    SAME(1.5, V((double (*)())widened)(1.5f));
    IS(3, ({ int n = 3; scoped((void *)&n); }));
    IS(20000, depth(V(20000)));
    IS(21, swapped(1, 2, V(3)));
    IS(5000000127, V(&many)(1, 5000000000, 2, 4.0, 4, 5, 6));
    IS(4, pick(V(1))(4));
    IS(8, (***doubled)(4));
    IS(6, aliased(6));
    IS(5, constructed);
    SAME(4294967300.75, total("ildp", (char)1, 1ll << 32, 1.5f, (struct pair){0, 2.25}));
    IS(15, ({ int a = V(1), b = V(2), c = V(3); depth(4) + a + depth(b) * c + depth(2) + b; }));
    IS(1, ended(0));
    IS(9, declared_later(3));
    SAME(3, sqrt(9.0));
    TEXT("main", __func__);
    IS(1, V(&__func__[0]) == __func__ && V(&__func__[0]) != &"main"[0]);
    IS(5, _Generic(__func__, const char *: sizeof __func__, default: 0));
    DONE;
}

declared_later(n) { return n * n; }
