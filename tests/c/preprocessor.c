#include "check.h"
#define QUOTED(...) #__VA_ARGS__
#define EXPANDED(...) QUOTED(__VA_ARGS__)
#define JOIN(a, b) a##b
#define SELF SELF + 1
#define FIRST(a, ...) a
#define OTHER FIRST
#define EMPTY
#define BOXED(a) [a]
#define AFTER(a) - a
#define OPTIONAL(a, ...) f(a, ##__VA_ARGS__)

#if (1 == 1) << 32 > 1 && -1 > 0u && '\377' < 0
#define WIDE 1
#endif
#if defined __has_include && __has_include(<stdio.h>) && !__has_include("no such file.h")
#define FOUND 1
#endif

int main(void) {
    TEXT("a \"\\n\"", QUOTED(  a   "\n" ));
    TEXT("SELF + 1", EXPANDED(SELF));
    TEXT("a +", EXPANDED(a EMPTY+));
    TEXT("[ a ]", EXPANDED(BOXED(EMPTY a EMPTY)));
    TEXT("[a]", EXPANDED(BOXED( a )));
    TEXT("- +", EXPANDED(AFTER()+));
    TEXT("f(1 ) f(1,2)", EXPANDED(OPTIONAL(1 EMPTY) OPTIONAL(1,2)));
    TEXT("f(1)", EXPANDED(OPTIONAL(1)));
    IS(12, JOIN(1, 2));
    IS(2, JOIN(, 2));
    IS(1, WIDE);
    IS(1, FOUND);
    IS(2, OTHER(
#ifdef NOTHING
        1
#else
        2
#endif
    ));
    TEXT("<: %>", QUOTED(<: %>));
    TEXT("%:%:", EXPANDED(JOIN(%:, %:)));
    IS(2147483647, __INT_MAX__);
    IS(-1021, __DBL_MIN_EXP__);
    SAME(0x1p-149, __FLT_DENORM_MIN__);
    IS(4, sizeof(__UINT_FAST16_TYPE__));
    IS(32767, __INT_LEAST16_MAX__);
    IS(64, __LONG_LONG_WIDTH__);
    IS(9223372036854775807, __LONG_LONG_MAX__);
    IS(4, sizeof(__SIZE_TYPE__) * (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__));
    IS(1, ({ __const __signed__ int n __attribute((unused)) = 1; __typeof(n) m = n; m; }));
    DONE;
}
