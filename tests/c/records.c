#include "check.h"
#include <stddef.h>

struct small { char a, b, c; };
struct large { int n[9]; };
struct bits { unsigned a : 3; int b : 7; long long c : 40; _Bool d : 1; };
struct __attribute__((packed)) tight { char a : 3; unsigned long long b : 63; int c; };
typedef struct { int a; } Named;
typedef enum later Later;
enum later { BELOW = -1 };
struct pending early;
struct pending { int a, b; };

static struct small turned(struct small s) { return (struct small){s.c, s.a, s.b}; }
static struct large raised(struct large l) { l.n[8]++; return l; }

int main(void) {
    IS(12, sizeof(struct { char c; double d; }));
    IS(8, sizeof(struct bits));
    IS(13, sizeof(struct tight));
    IS(4, sizeof(struct { Named; int b; }));
    IS(8, sizeof(struct { struct { int a; }; int b; }));
    IS(4, sizeof(struct { int n; char rest[]; }));
    IS(16, offsetof(struct { char c; _Alignas(16) char d; }, d));
    IS(1, offsetof(struct { char c; int n __attribute__((packed)); }, n));
    IS(32, sizeof(struct __attribute__((aligned(32))) { char c; }));
    IS(1, sizeof(enum __attribute__((packed)) { TINY = 200 }));
    IS(0, ({ _Alignas(64) char c[3]; (size_t)V(&c[0]) % 64; }));
    IS(0, ({ static int n __attribute__((aligned(256))); (size_t)V(&n) % 256; }));
    IS(8, sizeof early);
    IS(1, V((Later)BELOW) < 0);
    IS(3, turned((struct small){1, 2, 3}).a);
    IS(12, ({ struct large l = {.n[8] = 5}; raised(raised(l)).n[8] + l.n[8]; }));
    IS(1, ({ struct bits b = {9}; b.a; }));
    IS(-64, ({ struct bits b = {0}; b.b = 64; }));
    IS(-1, ({ struct bits b = {7, 0, -1, 1}; b.b--; b.c; }));
    IS(1, ({ struct bits b = {1}; b.a - 2 < 0; }));
    IS(0x7000000000000001, ({ struct tight t = {-1, 0, -1}; t.b = V(0xF000000000000001); t.b; }));
    IS(-2, ({ struct tight t = {-1, 0, -1}; t.b = -1; t.a + t.c; }));
    IS(0, ({ struct tight t = {0, V(1ll << 62)}; t.b + t.b; }));
    IS(0x7FFFFFFFFFFFFFFF, ({ struct tight t = {0}; t.b - 1; }));
    IS(-1, ({ struct tight t = {0}; t.b - 1ll; }));
    IS(1, ({ struct tight t = {0, V(-1)}; t.b == -1; }));
    IS(0x100, ({ struct { unsigned long long n : 40; } w = {V(0x100000001)}; w.n << 8; }));
    IS(-0x8000000000, ({ struct bits b = {.c = V(1)}; b.c << 39; }));
    IS(-3, ({ struct bits b = {.c = V(-7)}; b.c /= 2u; }));
    IS(0xFFFFFFFFFF, ({ struct { unsigned long long n : 40; } w = {0}; V(0) ? w.n : -1; }));
    PRINTS("-7", "%lld", (struct bits){.c = -7}.c);
    IS(0x3F800000, ((union { float f; int n; }){V(1.f)}).n);
    IS(4, ({ union { int n; char c[4]; } u = {V(0x01020304)}; u.c[0]; }));
    IS(2, ({ struct small s = {1}, t = {2}; (V(0) ? s : t).a; }));
    DONE;
}
