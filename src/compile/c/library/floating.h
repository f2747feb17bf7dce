/* What the files on floating point share. */
#include <internal.h>

/* A double is a sign, 11 bits of exponent and 52 of fraction, and a float has 8 and 23. The
   exponent is stored with a bias added. */
enum { EXPONENT_BITS = 11, FRACTION_BITS = 52, BIAS = 1023, INFINITE_EXPONENT = 2047 };
enum {
    FLOAT_EXPONENT_BITS = 8,
    FLOAT_FRACTION_BITS = 23,
    FLOAT_BIAS = 127,
    FLOAT_INFINITE_EXPONENT = 255
};
/* How much of a double's fraction is in its high word, and how much longer it is than a float's. */
enum { HIGH_FRACTION_BITS = FRACTION_BITS - 32, WIDENING = FRACTION_BITS - FLOAT_FRACTION_BITS };
/* The place of a wide number's top bit, and the bits that it has beyond a double's. */
enum { TOP = 63, GUARD_BITS = TOP - FRACTION_BITS };

#define SIGN 0x80000000u
#define INFINITE_BITS 0x7FF0000000000000
#define FLOAT_INFINITE_BITS 0x7F800000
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

typedef union {
    double x;
    u64 bits;
} DoubleBits;

typedef union {
    float x;
    unsigned bits;
} FloatBits;

static inline u64 bits_of(double x) { return (DoubleBits){.x = x}.bits; }
static inline double double_of(u64 bits) { return (DoubleBits){.bits = bits}.x; }
static inline float float_of(unsigned bits) { return (FloatBits){.bits = bits}.x; }

/* A shift by one drops the sign. */
#define BIASED(bits) (HIGH(bits) << 1 >> (HIGH_FRACTION_BITS + 1))
#define FLOAT_BIASED(bits) ((bits) << 1 >> (FLOAT_FRACTION_BITS + 1))
#define MAGNITUDE(bits) ((bits) & ~JOINED(SIGN, 0))
#define IS_FINITE(bits) (HIGH(bits) << 1 < HIGH(INFINITE_BITS) << 1)
#define IS_ZERO(bits) (!(HIGH(bits) << 1 | LOW(bits)))
#define IS_NAN(bits) ((HIGH(bits) << 1 | !!LOW(bits)) > HIGH(INFINITE_BITS) << 1)

double __builtin_square_root(double x);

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
