#include "check.h"
#include <limits.h>

int main(void) {
    IS(-3, V(-7) / 2);
    IS(-1, V(-7) % 2);
    IS(1, V(7) % V(-2));
    IS(2147483644, V(-7u) / 2);
    IS(0, V(-1) < 0u);
    IS(1, V(-1) < 0ll + 0u);
    IS(-1, V(-1) >> 31);
    IS(1, V(-1u) >> 31);
    IS(256, V((unsigned char)255) + 1);
    IS(-128, (signed char)V(128));
    IS(65535, (unsigned short)V(-1));
    IS(1, (_Bool)V(256));
    IS(1, (_Bool)V(1ll << 40));
    IS(4294967296, V(4294967295u) + 1ll);
    IS(4294967295, V(1ll << 32) - 1);
    IS(-4294967296, V(-1ll) * (1ll << 32));
    IS(121932631112635269, V(123456789ll) * 987654321);
    IS(4294967297, V(-1ull) / V(4294967295ull));
    IS(2, V(-1ull) / V(0x7FFFFFFFFFFFFFFFull));
    IS(-3074457345618258602, V(LLONG_MIN) / 3);
    IS(-2, V(LLONG_MIN) % 3);
    IS(-2, V(LLONG_MIN) >> V(62));
    IS(6ll << 32, V(3ll) << V(33));
    IS(0x12345678, V(0x123456789ABCDEFull) >> V(28));
    IS(1, V(-1ll << 32) < V(1ll));
    IS(0, V(1ull << 32) <= V(4294967295ull));
    IS(4, sizeof 0x7FFFFFFF);
    IS(8, sizeof 2147483648);
    IS(4, sizeof 0xFFFFFFFF);
    IS(-1, '\377');
    IS(0x6162, 'ab');
    IS(0, ({ unsigned char c = 255; ++c; }));
    IS(127, ({ signed char c = -128; c -= V(1); c; }));
    IS(1, ({ _Bool b = 1; b++; b; }));
    IS(-32768, ({ short s = 0x4000; s <<= 1; }));
    IS(7, ({ int i = 3, j = i++; i + j; }));
    IS(3, ({ int i = 0; V(0) && i++; V(1) || i++; i + 3; }));
    IS(5, V(0) ?: 5);
    IS(2, ({ int i = 1; ++i ?: 9; }));
    DONE;
}
