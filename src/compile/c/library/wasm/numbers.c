/* The operators of WebAssembly that are long, or that C leaves undefined. A float that is no double
   goes through these as one. */
#include <floating.h>
#include <math.h>
#include <wasm/wasm.h>

int __wasm_quotient(int n, int divisor) {
    if ((n | divisor) < 0 && divisor == -1 && n == INT_MIN) __wasm_overflow();
    if (!divisor) __wasm_zero_divisor();
    return n / divisor;
}

int __wasm_remainder(int n, int divisor) {
    if (!divisor) __wasm_zero_divisor();
    return n % divisor;
}

long long __wasm_long_quotient(long long n, long long divisor) {
    if (!divisor) __wasm_zero_divisor();
    if (divisor == -1 && n == LLONG_MIN) __wasm_overflow();
    return n / divisor;
}

long long __wasm_long_remainder(long long n, long long divisor) {
    if (!divisor) __wasm_zero_divisor();
    return n % divisor;
}

u64 __wasm_unsigned_long_quotient(u64 n, u64 divisor) {
    if (!divisor) __wasm_zero_divisor();
    return n / divisor;
}

u64 __wasm_unsigned_long_remainder(u64 n, u64 divisor) {
    if (!divisor) __wasm_zero_divisor();
    return n % divisor;
}

/* A word's shift takes only five bits of its count, and `~bits` is 31 less those. */
u64 __wasm_rotate_long(u64 n, int bits) {
    unsigned low = LOW(n), high = HIGH(n);
    if (bits & 32) low = HIGH(n), high = LOW(n);
    return JOINED(high << bits | low >> 1 >> ~bits, low << bits | high >> 1 >> ~bits);
}

/* A sum makes a NaN quiet, and leaves a whole number as it is. Any other loses its fraction by
   being moved so far from zero that no bits are left for that. */
#define IS_WHOLE(x) (BIASED(bits_of(x)) >= BIAS + FRACTION_BITS)
#define NEAREST(x) (x + copysign(0x1p52, x) - copysign(0x1p52, x))

double __wasm_nearest(double x) { return IS_WHOLE(x) ? x + 0 : copysign(NEAREST(x), x); }

double __wasm_floor(double x) {
    double near = NEAREST(x);
    return IS_WHOLE(x) ? x + 0 : copysign(near - (near > x), x);
}

double __wasm_ceil(double x) { return -__wasm_floor(-x); }
double __wasm_trunc(double x) { return copysign(__wasm_floor(fabs(x)), x); }

/* Of two zeros, the negative one is the less. */
double __wasm_min(double x, double y) {
    return x < y ? x : y < x ? y : x == y ? double_of(bits_of(x) | bits_of(y)) : x + y;
}

double __wasm_max(double x, double y) {
    return x < y ? y : y < x ? x : x == y ? double_of(bits_of(x) & bits_of(y)) : x + y;
}

static _Noreturn void refuse(double x) {
    if (x != x) __builtin_fault("invalid conversion to integer");
    __wasm_overflow();
}

/* The computer's own conversions give the lowest integer for all that is out of range. */
int __wasm_to_int(double x) {
    int n = x;
    if (n == INT_MIN && !(x > INT_MIN - 1.0 && x < 0)) refuse(x);
    return n;
}

unsigned __wasm_to_unsigned(double x) {
    long long n = x;
    if (HIGH(n)) refuse(x);
    return n;
}

long long __wasm_to_long(double x) {
    long long n = x;
    if (n == LLONG_MIN && x != -0x1p63) refuse(x);
    return n;
}

u64 __wasm_to_unsigned_long(double x) {
    if (!(x > -1 && x < 0x1p64)) refuse(x);
    return x;
}

int __wasm_clamp_to_int(double x) {
    int n = x;
    return n != INT_MIN || x < 0 ? n : x > 0 ? INT_MAX : 0;
}

unsigned __wasm_clamp_to_unsigned(double x) {
    long long n = x;
    return !HIGH(n) ? n : x > 0 ? UINT_MAX : 0;
}

long long __wasm_clamp_to_long(double x) {
    long long n = x;
    return n != LLONG_MIN || x < 0 ? n : x > 0 ? LLONG_MAX : 0;
}

u64 __wasm_clamp_to_unsigned_long(double x) { return !(x > 0) ? 0 : x < 0x1p64 ? (u64)x : -1ull; }
