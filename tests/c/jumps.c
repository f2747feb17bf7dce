#include "check.h"
#include <setjmp.h>

static jmp_buf place;
static char log[20];
static void fall(int n) { char room[n + 1]; room[n] = 0; n ? fall(n - 1) : longjmp(place, room[n] + 7); }
static void note(char *c) { strncat(log, c, 1); }
#define NOTED __attribute__((cleanup(note))) char

static int kind(long long n) {
    switch (n) {
    case -5 ... -1: return 1;
    case 1ll << 40: return 2;
    default: return 3;
    case 7:;
    }
    return 4;
}

static int dense(int n) {
    int sum = 0;
    switch (n) { case -2: sum++; case -1: sum++; case 0: sum++; break; case 2: sum += 5; case 3: sum += 5; case 5: sum += 5; }
    return sum;
}

static int threaded(const char *code) {
    static void *steps[] = {&&add, &&twice, &&end};
    int n = 0;
    goto *steps[*code++ - '0'];
add: n++; goto *steps[*code++ - '0'];
twice: n *= 2; goto *steps[*code++ - '0'];
end: return n;
}

static int leaves(void) { NOTED a = 'a'; { NOTED b = 'b'; for (;;) { NOTED c = 'c'; break; } return log[0]; } }

int main(void) {
    IS(1234, kind(-3) * 1000 + kind(1ll << 40) * 100 + kind(0) * 10 + kind(7));
    IS(3, dense(V(-2)));
    IS(0, dense(V(1)) + dense(V(-3)) + dense(V(6)));
    IS(10, dense(V(3)));
    IS(10, threaded("011012"));
    IS(5, ({ int n = 0, i = 5; switch (i % 2) do { case 0: n++; case 1: n++; } while ((i -= 2) > 0); n; }));
    IS(4, ({ int n = 0; for (int i = 0; i < 9; i++) { if (i % 2) continue; if (i > 6) break; n++; } n; }));
    IS(3, ({ __label__ again; int n = 0; again: if (++n < 3) goto again; n; }));
    IS(7, ({ int got = setjmp(place); if (!got) fall(50); got; }));
    IS(1, ({ int got = setjmp(place); if (!got) longjmp(place, 0); got; }));
    IS(4, ({ volatile int n = 0; setjmp(place); if (++n < 4) longjmp(place, 1); n; }));
    IS('c', leaves());
    TEXT("cba", log);
    DONE;
}
