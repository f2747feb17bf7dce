#include "check.h"
#include <stddef.h>
const int four = 4;
int eight = four * 2;
char second = "abc"[1];
int row[] = {[5] = 1, 2, [1] = 3}, *inside = &row[5] + 1;
union { int n; char c[4]; } twice = {.n = 0x01020304, .c[1] = 9};
struct { const char *name; int (*call)(const char *); } table[] = {"puts", puts, {"none"}};
struct { int n, rest[]; } flexible = {1, {2, 3}};
int *literal = (int[]){7, 8};
untyped = 3, others[4];

typedef struct { int a, b; } Two;
typedef struct { char c; unsigned low : 3, high : 9; } Bits;
static int distances[100000] = {[0 ... 99999] = -1, [500] = 5};
static Two ranged[3000] = {[0 ... 2998] = {1, 2}, [7] = {3}, [8].b = 4, [10 ... 11].a = 6};
static Bits fielded[400] = {[0 ... 399] = {1, 2, 3}, [399].low = 7, [398].high = 300};
static int *pointers[3] = {[0 ... 2] = distances + 500};
static char words[2][4] = {"abc", "def", [0][1] = 'x', [1] = {'y'}};

int main(void) {
    IS(3, distances[499] + distances[500] + distances[99999]);
    PRINTS("3 0 1 4 6 2 2 0", "%d %d %d %d %d %d %d %d", ranged[7].a, ranged[7].b, ranged[8].a,
           ranged[8].b, ranged[11].a, ranged[11].b, ranged[2998].b, ranged[2999].a);
    PRINTS("7 3 2 300", "%d %d %d %d", fielded[399].low, fielded[399].high, fielded[398].low, fielded[398].high);
    IS(5, *pointers[2]);
    PRINTS("axc y", "%s %s", words[0], words[1]);
    Two whole = {1, 2}, overridden[] = {whole, whole, [0].b = 3};
    IS(32, 100 * overridden[0].a + 10 * overridden[0].b + overridden[1].b);
    int grown[] = {[2 ... 600] = 8, 9};
    IS(2425, sizeof grown + grown[600] + grown[601] + grown[1]);
    IS(8, eight);
    IS('b', second);
    IS(28, sizeof row);
    IS(2, *inside);
    IS(0x900, twice.n);
    IS(1, table[0].call == puts && !table[1].call);
    IS(3, flexible.rest[1]);
    IS(8, literal[1]);
    IS(19, untyped + sizeof others);
    IS(0, ({ int a[100] = {V(1)}; a[99]; }));
    IS(4, ({ int a[2][3] = {1, 2, 3, 4}; a[1][0]; }));
    IS(111, ({ int i = 0, a[3] = {[0 ... 2] = ++i}; a[0] * 100 + a[2] * 10 + i; }));
    IS(3, ({ char s[3] = "abc"; sizeof s; }));
    IS(0, ({ char s[40] = "abc"; s[39]; }));
    IS(0x20AC, L"a€"[1]);
    IS(5, sizeof "a€");
    IS(3, ({ int sum = 0; for (int i = 0; i < 3; i++) { int a[9] = {1}; sum += a[0]++; } sum; }));
    TEXT("ab", ({ static char s[][3] = {"x", {'a', 'b'}}; s[1]; }));
    IS(2, ({ int a[2] = {1, 2, 3, {4}}; a[1]; }));
    TEXT("aXc", ({ static struct { char s[9]; } w = {.s = "abc", .s[1] = 'X'}; w.s; }));
    IS('X', ({ struct { int n; char s[50]; } w = {.s = "abc", .s[0] = V('X')}; w.s[0] + w.s[49]; }));
    IS('b', ({ struct p { int n; } p = {1}; struct { struct p p; char s[3]; } w = {p, "ab"}; w.s[1]; }));
    IS(0x2660, ({ wchar_t wide[] = L"a\u2660"; wide[1] + wide[2]; }));
    IS('y', ({ char cut[2] = "xy", after = 0; cut[1] + after; }));
    IS(53, ({ struct { int a, b, c; } w = {b: 5, 3}; w.a + 10 * w.b + w.c; }));
    DONE;
}
