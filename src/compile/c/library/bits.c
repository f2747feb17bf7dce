/* gcc's builtins that count bits or notice an overflow. */
#include <floating.h>
#include <string.h>

int __builtin_clzll(u64 n) { return HIGH(n) ? __builtin_clz(HIGH(n)) : 32 + __builtin_clz(n); }
int __builtin_ctz(unsigned n) { return 32 - __builtin_clz(~n & (n - 1)); }
int __builtin_ctzl(unsigned long n) { return __builtin_ctz(n); }
int __builtin_ctzll(u64 n) { return 64 - __builtin_clzll(~n & (n - 1)); }
int __builtin_clrsb(int n) { return __builtin_clz(n ^ n >> 31) - 1; }
int __builtin_clrsbl(long n) { return __builtin_clrsb(n); }
int __builtin_clrsbll(long long n) { return __builtin_clzll(n ^ n >> 63) - 1; }
int ffs(int n) { return n ? __builtin_ctz(n) + 1 : 0; }
int ffsl(long n) { return ffs(n); }
int ffsll(long long n) { return n ? __builtin_ctzll(n) + 1 : 0; }

/* It counts in each pair of bits, then in each four and each byte. The product sums the bytes. */
int __builtin_popcount(unsigned n) {
    n -= n >> 1 & 0x55555555;
    n = (n & 0x33333333) + (n >> 2 & 0x33333333);
    return ((n + (n >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24;
}

int __builtin_popcountl(unsigned long n) { return __builtin_popcount(n); }
int __builtin_popcountll(u64 n) { return __builtin_popcount(n) + __builtin_popcount(HIGH(n)); }
int __builtin_parity(unsigned n) { return __builtin_popcount(n) & 1; }
int __builtin_parityl(unsigned long n) { return __builtin_parity(n); }
int __builtin_parityll(u64 n) { return __builtin_parity(LOW(n) ^ HIGH(n)); }

unsigned short __builtin_bswap16(unsigned short n) { return n << 8 | n >> 8; }
unsigned __builtin_bswap32(unsigned n) {
    return n << 24 | (n & 0xFF00) << 8 | (n >> 8 & 0xFF00) | n >> 24;
}
u64 __builtin_bswap64(u64 n) { return JOINED(__builtin_bswap32(n), __builtin_bswap32(HIGH(n))); }

/* The exact result has at most 128 bits and a sign. It fits if it survives being stored. */
_Bool __builtin_overflows(int operation, u64 a, int a_is_negative, u64 b, int b_is_negative,
                          void *to, int size, int is_signed) {
    u64 low = operation == '+' ? a + b : operation == '-' ? a - b : a * b;
    int high, unused = 64 - 8 * size;
    if (operation == '+') high = (low < a) - a_is_negative - b_is_negative;
    else if (operation == '-') high = b_is_negative - a_is_negative - (a < b);
    else if (__long_product(a_is_negative ? -a : a, b_is_negative ? -b : b).high) high = 1;
    else high = -(a_is_negative != b_is_negative && low);
    memcpy(to, &low, size);
    u64 stored = is_signed ? (long long)(low << unused) >> unused : low << unused >> unused;
    return stored != low || high != -(is_signed && (long long)low < 0);
}

_Bool __builtin_compare_exchange(volatile void *place, void *expected, const void *wanted,
                                 size_t size) {
    _Bool is_same = !memcmp((void *)place, expected, size);
    if (is_same) memcpy((void *)place, wanted, size);
    else memcpy(expected, (void *)place, size);
    return is_same;
}
