/* Power series, in fixed point. */
#include <elementary.h>

#define ONE_OVER(n) ((FIXED_ONE + (n) / 2) / (n))
#define FACTORIAL_OF_TEN 3628800ull
#define FACTORIAL_OF_SIXTEEN (FACTORIAL_OF_TEN * 11 * 12 * 13 * 14 * 15 * 16)

/* From 1/0! on. */
const u64 __inverse_factorials[] = {
    FIXED_ONE,
    FIXED_ONE,
    ONE_OVER(2),
    ONE_OVER(6),
    ONE_OVER(24),
    ONE_OVER(120),
    ONE_OVER(720),
    ONE_OVER(5040),
    ONE_OVER(40320),
    ONE_OVER(362880),
    ONE_OVER(FACTORIAL_OF_TEN),
    ONE_OVER(FACTORIAL_OF_TEN * 11),
    ONE_OVER(FACTORIAL_OF_TEN * 11 * 12),
    ONE_OVER(FACTORIAL_OF_TEN * 11 * 12 * 13),
    ONE_OVER(FACTORIAL_OF_SIXTEEN / 16 / 15),
    ONE_OVER(FACTORIAL_OF_SIXTEEN / 16),
    ONE_OVER(FACTORIAL_OF_SIXTEEN),
    ONE_OVER(FACTORIAL_OF_SIXTEEN * 17),
    ONE_OVER(FACTORIAL_OF_SIXTEEN * 17 * 18),
    ONE_OVER(FACTORIAL_OF_SIXTEEN * 17 * 18 * 19),
};

#define FOUR_ODD(n) ONE_OVER(n), ONE_OVER(n + 2), ONE_OVER(n + 4), ONE_OVER(n + 6)
static const u64 inverse_odds[] = {FOUR_ODD(3),  FOUR_ODD(11), FOUR_ODD(19), FOUR_ODD(27),
                                   FOUR_ODD(35), FOUR_ODD(43), ONE_OVER(51)};

/* The product of the two low words is too small to count. */
Wide __series(Wide x, const u64 *first, const u64 *last, int stride) {
    u64 argument = __shift_sticky(x.m, -1 - x.e), sum = *last;
    while (last != first) {
        u64 inner = (u64)LOW(sum) * HIGH(argument);
        u64 outer = (u64)HIGH(sum) * LOW(argument) + LOW(inner);
        u64 rest = (u64)HIGH(sum) * HIGH(argument) + HIGH(inner) + HIGH(outer);
        last -= stride;
        sum = x.sign ? *last - rest : *last + rest;
    }
    return __normalized(sum, 0, 0);
}

Wide __odd_series(Wide x, int terms) {
    return __series(x, inverse_odds, inverse_odds + terms - 1, 1);
}
