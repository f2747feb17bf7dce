#include "check.h"
#define QUOTED(...) #__VA_ARGS__
#define EXPANDED(...) QUOTED(__VA_ARGS__)
#define NOTHING
#define CALL(a, ...) f(a __VA_OPT__(,) __VA_ARGS__)
#define NAMED(a, rest...) a __VA_OPT__(= {rest})
#define GLUED(a, ...) x ## __VA_OPT__(a b a) ## y
#define EDGES(a, ...) x ## __VA_OPT__(a ## a b a ## a) ## y
#define SAID(...) #__VA_OPT__(1 + __VA_ARGS__)
#define HAS(name) __has_c_attribute(name)
#define THERE(name) __has_include(name)

#ifdef ABSENT
#define BRANCH 1
#elifdef ALSO_ABSENT
#define BRANCH 2
#elifndef NOTHING
#define BRANCH 3
#elifndef ABSENT
#define BRANCH 4
#else
#define BRANCH 5
#endif

#if true && !false && true - 2 < 0 && 1'0 == 10 && THERE(<stdio.h>)
#define TRUTH 1
#endif
#if HAS(nodiscard) > 201900 && HAS(__noreturn__) && HAS(gnu::packed) && !HAS(packed) && !HAS(a::b)
#define ATTRIBUTES 1
#endif
#if __has_attribute(packed) && !__has_attribute(odd) && __has_builtin(__builtin_clz)
#define FEATURES 1
#endif
#if __has_embed("check.h") == __STDC_EMBED_FOUND__ && !__has_embed("no such file") && \
    __has_embed("check.h" limit(0)) == __STDC_EMBED_EMPTY__ && !__has_embed("check.h" a::b(1))
#define RESOURCES 1
#endif

static const char start[] = {
#embed "check.h" limit(2 + 5) prefix('<',) __suffix__(, '>', 0)
};
static const int none[] = {
#embed "check.h" limit(0) prefix(1,) if_empty(7, 8)
};

int main(void) {
    TEXT("f(1 ) f(1 ) f(1 , 2, 3)", EXPANDED(CALL(1) CALL(1, NOTHING) CALL(1, 2, 3)));
    TEXT("a = {1}", EXPANDED(NAMED(a, 1)));
    TEXT("xy xa b ay", EXPANDED(GLUED(a) GLUED(a, 1)));
    TEXT("x b y", EXPANDED(EDGES(, 1)));
    TEXT("1 + 2", SAID(2) SAID());
    IS(4, BRANCH);
    IS(4, TRUTH + ATTRIBUTES + FEATURES + RESOURCES);
    TEXT("</* Each>", start);
    IS(87, none[0] + 10 * none[1]);
    IS(1000000, 1'000'000);
    IS(0xFF00 + 5, 0xff'00 + 0b1'01);
    SAME(1234.5e10, 1'234.5e1'0);
    IS(1, _Generic(u8'a', unsigned char: 1, default: 0));
    IS(0xC3, u8"é"[0]);
    int \u00e9t\U000000e9 = 3;
    IS(3, été);
    DONE;
}
