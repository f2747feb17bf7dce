#ifndef _STDBIT_H
#define _STDBIT_H

#include <stddef.h>
#include <stdint.h>

#define __STDC_VERSION_STDBIT_H__ 202311L
#define __STDC_ENDIAN_LITTLE__ __ORDER_LITTLE_ENDIAN__
#define __STDC_ENDIAN_BIG__ __ORDER_BIG_ENDIAN__
#define __STDC_ENDIAN_NATIVE__ __BYTE_ORDER__

#define __BIT_FUNCTIONS(type, kind, bits) \
    static inline unsigned stdc_bit_width_##kind(type n) { \
        return n ? 64 - __builtin_clzll(n) : 0; \
    } \
    static inline unsigned stdc_leading_zeros_##kind(type n) { \
        return bits - stdc_bit_width_##kind(n); \
    } \
    static inline unsigned stdc_leading_ones_##kind(type n) { \
        return stdc_leading_zeros_##kind(~n); \
    } \
    static inline unsigned stdc_trailing_zeros_##kind(type n) { \
        return n ? __builtin_ctzll(n) : bits; \
    } \
    static inline unsigned stdc_trailing_ones_##kind(type n) { \
        return stdc_trailing_zeros_##kind(~n); \
    } \
    static inline unsigned stdc_first_leading_one_##kind(type n) { \
        return n ? stdc_leading_zeros_##kind(n) + 1 : 0; \
    } \
    static inline unsigned stdc_first_leading_zero_##kind(type n) { \
        return stdc_first_leading_one_##kind(~n); \
    } \
    static inline unsigned stdc_first_trailing_one_##kind(type n) { \
        return n ? stdc_trailing_zeros_##kind(n) + 1 : 0; \
    } \
    static inline unsigned stdc_first_trailing_zero_##kind(type n) { \
        return stdc_first_trailing_one_##kind(~n); \
    } \
    static inline unsigned stdc_count_ones_##kind(type n) { return __builtin_popcountll(n); } \
    static inline unsigned stdc_count_zeros_##kind(type n) { return stdc_count_ones_##kind(~n); } \
    static inline _Bool stdc_has_single_bit_##kind(type n) { return n && !(n & (n - 1)); } \
    static inline type stdc_bit_floor_##kind(type n) { \
        return n ? (type)1 << (stdc_bit_width_##kind(n) - 1) : 0; \
    } \
    static inline type stdc_bit_ceil_##kind(type n) { \
        return n > 1 ? 2 * stdc_bit_floor_##kind(n - 1) : 1; \
    }

__BIT_FUNCTIONS(unsigned char, uc, 8)
__BIT_FUNCTIONS(unsigned short, us, 16)
__BIT_FUNCTIONS(unsigned, ui, 32)
__BIT_FUNCTIONS(unsigned long, ul, 32)
__BIT_FUNCTIONS(unsigned long long, ull, 64)

#define __BY_WIDTH(name, n) \
    _Generic((n), unsigned char \
             : name##_uc, unsigned short \
             : name##_us, unsigned \
             : name##_ui, unsigned long \
             : name##_ul, unsigned long long \
             : name##_ull)(n)

#define stdc_leading_zeros(n) __BY_WIDTH(stdc_leading_zeros, n)
#define stdc_leading_ones(n) __BY_WIDTH(stdc_leading_ones, n)
#define stdc_trailing_zeros(n) __BY_WIDTH(stdc_trailing_zeros, n)
#define stdc_trailing_ones(n) __BY_WIDTH(stdc_trailing_ones, n)
#define stdc_first_leading_zero(n) __BY_WIDTH(stdc_first_leading_zero, n)
#define stdc_first_leading_one(n) __BY_WIDTH(stdc_first_leading_one, n)
#define stdc_first_trailing_zero(n) __BY_WIDTH(stdc_first_trailing_zero, n)
#define stdc_first_trailing_one(n) __BY_WIDTH(stdc_first_trailing_one, n)
#define stdc_count_zeros(n) __BY_WIDTH(stdc_count_zeros, n)
#define stdc_count_ones(n) __BY_WIDTH(stdc_count_ones, n)
#define stdc_has_single_bit(n) __BY_WIDTH(stdc_has_single_bit, n)
#define stdc_bit_width(n) __BY_WIDTH(stdc_bit_width, n)
#define stdc_bit_floor(n) __BY_WIDTH(stdc_bit_floor, n)
#define stdc_bit_ceil(n) __BY_WIDTH(stdc_bit_ceil, n)

#endif
