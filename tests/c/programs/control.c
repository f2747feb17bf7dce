/* Jumps of every kind, recursion, and calls through pointers. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static int is_odd(unsigned n);
static int is_even(unsigned n) { return n ? is_odd(n - 1) : 1; }
static int is_odd(unsigned n) { return n ? is_even(n - 1) : 0; }
static int ackermann(int m, int n) { return !m ? n + 1 : ackermann(m - 1, n ? ackermann(m, n - 1) : 1); }
static int twice(int (*f)(unsigned), int n) { return f(n) + 2 * f(n + 1); }
static int (*pick(int odd))(unsigned) { return odd ? is_odd : is_even; }
static void goodbye(void) { puts("goodbye"); }

static long long total(int count, ...)
{
    va_list list, again;
    long long sum = 0;
    va_start(list, count);
    va_copy(again, list);
    while (count--) sum += count % 2 ? va_arg(list, int) : va_arg(list, long long);
    sum += va_arg(again, int);
    va_end(list);
    va_end(again);
    return sum;
}

static void unrolled(int count)
{
    int rounds = (count + 3) / 4;
    switch (count % 4) {
    case 0: do { putchar('a');
    case 3: putchar('b');
    case 2: putchar('c');
    case 1: putchar('d');
            } while (--rounds > 0);
    }
    putchar('\n');
}

static const char *name(int n)
{
    switch (n) {
    case -70000: return "far";
    case -1: case 1: case 2: case 3: return "small";
    default: return "other";
    case 5: case 7: case 11: case 13: case 17: n = 0; /* fall through */
    case 256: return n ? "square" : "prime";
    }
}

int main(void)
{
    int c = getchar() - 'a', calls = 0;
    atexit(goodbye);
    printf("%d %d %d\n", ackermann(2, c + 3), twice(pick(c), 10), twice(pick(!c), 10));
    printf("%lld\n", total(4, -1, 1LL << 40, c, 5LL));
    for (int i = 1; i < 7; i++) unrolled(i);
    for (int i = -1; i < 14; i += 3) printf("%s ", name(i));
    printf("%s %s\n", name(256 + c), name(c - 70000));
    if (c == 0) goto inside;
    for (; c < 6; c++) {
        for (int j = 0;; j++) {
            if (j == c) break;
            if (j % 2) continue;
            putchar('0' + j);
        }
    inside:
        putchar(c ? '|' : '!');
    }
    while (calls++ < 3 && (putchar('x') || putchar('y'))) {
        static int seen = 10;
        printf("%d", seen++);
    }
    return c + 1;
}
