#include "check.h"
#include <alloca.h>

static int sum(int rows, int columns, int m[rows][columns]);
static int sum(int rows, int columns, int m[rows][columns]) {
    int total = 0;
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++) total += m[i][j] * (i + 1);
    return total;
}

static int width(int n, char (*)[*]);
static int width(int n, char (*p)[n * 2]) { return sizeof *p; }
static int nested(int n) { int a[n]; a[n - 1] = n; return (n > 1 ? nested(n - 1) : 0) + a[n - 1]; }
static int stepped(int n, int a[const static n++]) { return n; }
static int old_width(p, n, a) int n; char (*p)[n], a[n]; { return sizeof *p * 10 + n; }
static char *last;
static int is_same_place(char *p) { int is_same = p == last; last = p; return is_same; }

int main(void) {
    _Alignas(256) char aligned[V(3)];
    IS(0, (unsigned)aligned % 256);
    int n = V(3);
    IS(12, ({ int a[n]; sizeof a; }));
    IS(60, sizeof(int[n][5]));
    IS(12, ({ int m = n, a[m]; m = 9; sizeof a; }));
    IS(6, ({ int m = n; typedef char T[m++ * 2]; T a, b; sizeof b; }));
    IS(17, ({ int m[2][2] = {{1, 2}, {3, 4}}; sum(2, 2, m); }));
    IS(10, width(5, 0));
    IS(2, stepped(1, &n));
    IS(55, old_width(last, 5, last));
    IS(13, ({ int a[4][n], i = 0, size = sizeof a[i++]; size + i; }));
    IS(4, ({ int a[4][n], i = 0, size = sizeof a[0][i++]; size + i; }));
    IS(1, ({ int a[4][n], i = 0; __typeof__(a[i++]) row; i; }));
    IS(4, sizeof *(V(0), (char (*)[n + 1])0));
    IS(8, sizeof *({ int m = 2, (*p)[m] = 0; p; }));
    IS(12, ({ int (**p)[n] = 0; sizeof **p; }));
    IS(0, ({ int i = 0; _Alignof(int[++i]); i; }));
    IS(12, ({ int a[4][n]; __auto_type p = a; sizeof *p; }));
    IS(55, nested(10));
    IS(24, ({ int a[4][n], (*p)[n] = a; (char *)(p + 2) - (char *)a; }));
    IS(3, ({ int a[4][n]; &a[3] - a; }));
    IS(12, ({ int a[4][n], (*p)[n] = a; p++; (char *)p - (char *)a; }));
    IS(7, ({ int a[6] = {[4] = 7}; ((int (*)[n])a)[1][1]; }));
    IS(999, ({ int same = 0; for (int i = 0; i < 1000; i++) { char a[n * 99999]; same += is_same_place(a); if (i % 2) continue; } same; }));
    IS(1, ({ int i = 0, same; { again:; char a[n * 99999]; same = is_same_place(a); if (++i < 500) goto again; } same; }));
    IS(0, ({ char *p = alloca(n), *q = alloca(n); p == q; }));
    TEXT("hi", strcpy(alloca(n), "hi"));
    DONE;
}
