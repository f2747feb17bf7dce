#include "check.h"
#include <float.h>
#include <math.h>

static const int modulus = 1e9 + 7;
static double thirds[(int)3.9] = {1 / 3., 2 / 3.f};
static float halved(float x) { return x / 2; }

int main(void) {
    IS(1000000007, modulus);
    IS(24, sizeof thirds);
    SAME(0x1.5555555555555p-2, thirds[0]);
    SAME(0x1.555556p-1, thirds[1]);
    SAME(0x1.3333333333334p-2, V(0.1) + 0.2);
    SAME(0x1.333334p-2, V(0.1f) + 0.2f);
    SAME(1, V(1.0) + 0x1p-53);
    SAME(0x1.0000000000002p0, V(0x1.0000000000001p0) + 0x1p-53);
    SAME(-0.0, -V(0.0));
    SAME(0.0, V(-0.0) + 0.0);
    SAME(-0.0, V(0.0) * -1);
    SAME(0x1p-1023, V(DBL_MIN) / 2);
    SAME(0, V(0x1p-1074) / 2);
    SAME(0x1p-1073, V(0x1.8p-1073) / 2);
    SAME(0x1p-149, halved(0x1p-148f));
    SAME(INFINITY, V(DBL_MAX) * 2);
    SAME(-INFINITY, 1 / V(-0.0));
    SAME(INFINITY, (float)V(1e39));
    SAME(16777216, (float)V(16777217));
    SAME(0x1.000002p63, (float)V(0x8000008000000001ull));
    SAME(0x1p64, V(-1ull));
    SAME(4294967295, V(-1u));
    SAME(0x1.000002p0, 0x1.00000100000000000000000000001p0f);
    SAME(12.5, 0xC.8p0);
    SAME(2.5, ({ float f = 1; f += 0.5; ++f; }));
    IS(-2, (int)V(-2.9));
    IS(4000000000, (unsigned)V(4e9));
    IS(1, (unsigned long long)V(1e19) == 10000000000000000000u);
    IS(7, ({ int i = 5; i *= 1.5; }));
    IS(1, (_Bool)V(0.5));
    IS(0, V(-0.0) ? 1 : 0);
    IS(1, V(0.0) == -0.0);
    IS(0, V(NAN) == NAN);
    IS(1, V(NAN) != NAN);
    IS(0, V(NAN) <= 1 || V(NAN) > 1);
    IS(1, !!V(NAN));
    IS(4, sizeof(1 + 1.f));
    IS(3, _Generic(1.L + 1., float: 1, double: 2, long double: 3));
    PRINTS("-nan", "%f", V(0.0) / V(0.0));
    DONE;
}
