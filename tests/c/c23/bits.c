#include "check.h"
#include <limits.h>
#include <stdckdint.h>

/* Older versions of glibc lack the header, and gcc has each as a builtin. */
#ifdef __KAOTRANS__
#include <stdbit.h>
#define OF(name, n) (unsigned long long)stdc_##name(V(n))
#else
#define OF(name, n) (unsigned long long)__builtin_stdc_##name(V(n))
#endif

#define ALL(expected, n) \
    PRINTS(expected, "%llu %llu %llu %llu %llu %llu %llu %llu %llu %llu %llu %llu %llx %llx", \
           OF(leading_zeros, n), OF(leading_ones, n), OF(trailing_zeros, n), OF(trailing_ones, n), \
           OF(first_leading_zero, n), OF(first_leading_one, n), OF(first_trailing_zero, n), \
           OF(first_trailing_one, n), OF(count_zeros, n), OF(count_ones, n), OF(has_single_bit, n), \
           OF(bit_width, n), OF(bit_floor, n), OF(bit_ceil, n))

int main(void) {
    int n;
    unsigned char small;
    IS(1, ckd_add(&n, INT_MAX, V(1)) && n == INT_MIN);
    IS(65, BOOL_WIDTH + ULLONG_WIDTH);
    IS(0, ckd_sub(&n, 1u, 2u) || n != -1);
    IS(1, ckd_mul(&small, 16, V(17ll)) && small == 16);
    ALL("8 0 8 0 1 0 1 0 8 0 0 0 0 1", (unsigned char)0);
    ALL("0 16 0 16 0 1 0 1 0 16 0 16 8000 0", (unsigned short)-1);
    ALL("27 0 0 2 1 28 3 1 29 3 0 5 10 20", 19u);
    ALL("23 0 40 0 1 24 1 41 63 1 1 41 10000000000 10000000000", 1ull << 40);
    DONE;
}
