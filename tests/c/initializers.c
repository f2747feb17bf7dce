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

int main(void) {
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
    DONE;
}
