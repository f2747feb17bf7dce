/* What the files of <math.h> share. They work on wide numbers and round once at the end, which
   keeps a result within one unit of its last place, and exact where it can be. */
#include <floating.h>
#include <math.h>

#define add __wide_add
#define multiply __wide_multiply
#define divide __wide_divide

#define POWER_OF_TWO(e) ((Wide){JOINED(SIGN, 0), e, 0})
#define ONE POWER_OF_TWO(0)
#define TWO POWER_OF_TWO(1)
#define PI ((Wide){0xC90FDAA22168C235, 1, 0})
#define LN2 ((Wide){0xB17217F7D1CF79AC, -1, 0})

static inline Wide wide(double finite) { return __unpack(bits_of(finite)); }
static inline Wide whole(int n) { return __normalized(n < 0 ? -n : n, TOP, n & SIGN); }
static inline Wide negated(Wide w) { return w.sign ^= SIGN, w; }
static inline Wide with_sign(Wide w, unsigned sign) { return w.sign = sign, w; }
static inline Wide doubled(Wide w, int times) { return w.e += times, w; }
static inline Wide subtract(Wide a, Wide b) { return add(a, negated(b)); }
/* Whether its size is below 2^e. */
static inline int is_below(Wide w, int e) { return !w.m || w.e < e; }
/* The first 32 bits. The product of two of these is exact. */
static inline Wide head(Wide w) { return w.m &= JOINED(-1, 0), w; }

/* A series is summed in fixed point: its argument in units of 2^-64, and its sum in units of 2^-63.
 */
#define FIXED_ONE JOINED(SIGN, 0)

/* These set `errno` where they should. */
float __narrowed(double x);
double __finish(Wide w);
double __out_of_domain(void);
double __pole(unsigned sign);
/* For an infinity, a NaN, or what has no logarithm. */
double __exp_of_special(double x);
double __log_of_special(double x);
/* The next `float`, which leaves `errno` alone. */
float __float_towards(float x, double goal);

/* first[0] + first[stride] x + first[2 stride] x^2 + ..., for a size of x below 1. */
Wide __series(Wide x, const u64 *first, const u64 *last, int stride);
extern const u64 __inverse_factorials[];
/* 1/3 + x/5 + x^2/7 + ..., for a small x of either sign. */
Wide __odd_series(Wide x, int terms);
/* e^(high + low), where the second may hold bits that the first has no room for. */
Wide __exp(Wide high, Wide low);
Wide __log(Wide positive);
Wide __log1p(Wide x);
Wide __pow(Wide positive, Wide y);
/* The sine of x and so many right angles. */
Wide __sine(Wide x, int quarters);
