#ifndef _STDCKDINT_H
#define _STDCKDINT_H

#define __STDC_VERSION_STDCKDINT_H__ 202311L

#define ckd_add(to, a, b) __builtin_add_overflow(a, b, to)
#define ckd_sub(to, a, b) __builtin_sub_overflow(a, b, to)
#define ckd_mul(to, a, b) __builtin_mul_overflow(a, b, to)

#endif
