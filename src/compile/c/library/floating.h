/* What the files on floating point share. */
#include <internal.h>

#define SIGN 0x80000000u
#define INFINITE_BITS 0x7FF0000000000000
#define QUIET_BIT 0x0008000000000000
/* What an x86 processor makes of an invalid operation. */
#define INVALID_BITS 0xFFF8000000000000

/* A finite number with eleven bits more than a double has, and any exponent: m * 2^(e - 63).
   The top bit of m is set, unless m is zero. A result that is not exact is made odd, so that
   rounding it to a double gives what rounding the exact one would. */
typedef struct {
    u64 m;
    int e;
    unsigned sign;
} Wide;

static inline u64 bits_of(double x) {
    return (union {
               double x;
               u64 bits;
           }){.x = x}
        .bits;
}
static inline double double_of(u64 bits) {
    return (union {
               double x;
               u64 bits;
           }){.bits = bits}
        .x;
}
static inline float float_of(unsigned bits) {
    return (union {
               float x;
               unsigned bits;
           }){.bits = bits}
        .x;
}

#define MAGNITUDE(bits) ((bits) & ~JOINED(SIGN, 0))
#define IS_FINITE(bits) (HIGH(bits) << 1 < 0xFFE00000)
#define IS_ZERO(bits) (!(HIGH(bits) << 1 | LOW(bits)))
#define IS_NAN(bits) ((HIGH(bits) << 1 | !!LOW(bits)) > 0xFFE00000)

typedef struct {
    u64 low, high;
} LongProduct;
LongProduct __long_product(u64 a, u64 b);
/* Shifts right by any count, and makes the result odd if it has lost a bit. */
u64 __shift_sticky(u64 n, unsigned bits);

/* m * 2^(e - 63), whatever the top bit of m is. */
Wide __normalized(u64 m, int e, unsigned sign);
Wide __unpack(u64 finite_bits);
u64 __pack(Wide w);
unsigned __pack_float(Wide w);
Wide __wide_add(Wide a, Wide b);
Wide __wide_multiply(Wide a, Wide b);
Wide __wide_divide(Wide a, Wide nonzero);
/* Within a few units of its last place. */
Wide __wide_sqrt(Wide w);
