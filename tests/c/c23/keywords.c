#include "check.h"
#include <assert.h>
#include <stdarg.h>
#include <stddef.h>
#undef static_assert
#define HAS_TYPE(type, ...) _Generic(__VA_ARGS__, type: 1, default: 0)

static_assert(sizeof(bool) == 1);
static_assert(__STDC_VERSION__ >= 202311L, "C23");
static thread_local int each = 3;
int static thread_local other;
struct aligned { char c; alignas(16) char far; bool flag : 1; };
static int *const nowhere = nullptr;

static int sum(...) {
    va_list values;
    va_start(values);
    int total = 0;
    for (int n; (n = va_arg(values, int));) total += n;
    return total;
}

static bool second(int, bool flag) { return flag; }
static const char *name(void) { static const char *own = __func__; return own; }

int main(void) {
    bool yes = 0.5, no = nullptr;
    IS(10, 10 * yes + no);
    IS(1, HAS_TYPE(bool, true) && sizeof false == 1 && -true == -1);
    IS(1, second(0, 256));
    nullptr_t null = nullptr;
    IS(1, HAS_TYPE(nullptr_t, nullptr) && !HAS_TYPE(void *, nullptr) && !HAS_TYPE(nullptr_t, NULL));
    IS(1, HAS_TYPE(int *, yes ? null : &each) && HAS_TYPE(int *, yes ? &each : null));
    IS(1, null == nowhere && !null && sizeof null == sizeof(void *));
    const volatile int fixed = 4;
    typeof_unqual(fixed) loose = fixed;
    typeof(fixed) *same = &fixed;
    typeof(0, fixed) after_comma = 1;
    IS(2, ++after_comma);
    IS(9, ++loose + *same);
    IS(48, alignof(struct aligned) + sizeof(struct aligned));
    int alignas(32) far = 0;
    IS(0, (unsigned)&far % 32);
    IS(6, sum(1, 2, 3, 0) + other);
    for (int round = 0; round < 2; round++) {
        int row[V(40)] = {}, scalar = {};
        IS(0, row[39] + scalar);
        row[39] = scalar = 7;
    }
    TEXT("name", name());
#ifdef __KAOTRANS__ /* Older versions of glibc take only one argument. */
    assert((int[]){0, 1}[1]);
#endif
    if (V(0)) unreachable();
    goto declaration;
declaration:
    int last = each;
    { end: }
    IS(3, last);
    DONE;
}
