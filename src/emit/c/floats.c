
#include <float.h>
#ifdef __SSE2_MATH__
#include <emmintrin.h>
#endif

#if defined __STDC_IEC_559__ || defined __APPLE__
#define HAS_EXACT_FLOATS (FLT_EVAL_METHOD == 0)
#else
#define HAS_EXACT_FLOATS 0
#endif

#ifdef __GNUC__
#define IN_PLACE __attribute__((always_inline))
#else
#define IN_PLACE
#endif

/* Does a call of the block of floating point, and says whether it has. A NaN is left to the block,
   since processors differ in which one they give. */
static inline IN_PLACE int floats(int operation, uint32_t *result)
{
    union { uint64_t bits; double value; int64_t whole; } x, y, z;
    union { uint32_t bits; float value; int32_t whole; } p, q, r;
    x.bits = (uint64_t)w[X_HIGH] << 32 | w[X_LOW], p.bits = w[X_LOW];
    y.bits = (uint64_t)w[Y_HIGH] << 32 | w[Y_LOW], q.bits = w[Y_LOW];
    z.bits = r.bits = 0;
    if (!HAS_EXACT_FLOATS) return 0;
    switch (operation) {
    case FLOAT_ADD: z.value = x.value + y.value; break;
    case FLOAT_SUBTRACT: z.value = x.value - y.value; break;
    case FLOAT_MULTIPLY: z.value = x.value * y.value; break;
    case FLOAT_DIVIDE: z.value = x.value / y.value; break;
#ifdef __SSE2_MATH__
    /* `sqrt` would need the library of mathematics. */
    case FLOAT_SQUARE_ROOT: z.value = _mm_cvtsd_f64(_mm_sqrt_pd(_mm_set1_pd(x.value))); break;
#endif
    case FLOAT_ADD_SINGLE: r.value = p.value + q.value; break;
    case FLOAT_SUBTRACT_SINGLE: r.value = p.value - q.value; break;
    case FLOAT_MULTIPLY_SINGLE: r.value = p.value * q.value; break;
    case FLOAT_DIVIDE_SINGLE: r.value = p.value / q.value; break;
    case FLOAT_IS_EQUAL: r.bits = x.value == y.value; break;
    case FLOAT_IS_LESS: r.bits = x.value < y.value; break;
    case FLOAT_IS_AT_MOST: r.bits = x.value <= y.value; break;
    case FLOAT_WIDEN: z.value = p.value; break;
    case FLOAT_NARROW: r.value = (float)x.value; break;
    case FLOAT_FROM_INT: z.value = p.whole; break;
    case FLOAT_FROM_LONG: z.value = (double)x.whole; break;
    case FLOAT_TO_INT: r.whole = x.value > -0x1p31 && x.value < 0x1p31 ? (int32_t)x.value : INT32_MIN; break;
    case FLOAT_TO_LONG: z.whole = x.value > -0x1p63 && x.value < 0x1p63 ? (int64_t)x.value : INT64_MIN; break;
    default: return 0;
    }
    if (operation != FLOAT_TO_INT && operation != FLOAT_TO_LONG && (z.value != z.value || r.value != r.value)) return 0;
    if (RARELY(w[UNTIDY])) w[UNTIDY] = 0, memset(w + FIRST_OWN, 0, OWN_WORDS * sizeof *w);
    w[X_LOW] = w[X_HIGH] = w[Y_LOW] = w[Y_HIGH] = 0;
    w[EXTRA] = (uint32_t)(z.bits >> 32);
    *result = (uint32_t)z.bits | r.bits;
    return 1;
}
