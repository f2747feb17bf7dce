/* The operators that are too long to write out at each use, for a WORD of so many BYTES. */

unsigned WORD SIZED(__multiply)(unsigned WORD a, unsigned WORD b)
{
    unsigned WORD product = 0, shorter = b;
    if (a < b) shorter = a, a = b;
    for (; shorter; shorter >>= 1, a += a)
        if (shorter & 1) product += a;
    return product;
}

/* Each division leaves this too. */
static unsigned WORD SIZED(__left_over);

unsigned WORD SIZED(__divide_unsigned)(unsigned WORD n, unsigned WORD divisor)
{
    unsigned WORD quotient = 0, half;
    byte steps = 1;
#if BYTES == 8
    if (!(n >> 32) && !(divisor >> 32)) {
        quotient = __divide_unsigned4(n, divisor);
        __left_over8 = __left_over4;
        return quotient;
    }
#endif
    if (!divisor) __builtin_fault("division by zero");
    for (half = n >> 1; divisor <= half; steps++) divisor += divisor;
    for (;; divisor >>= 1) {
        quotient += quotient;
        if (n >= divisor) n -= divisor, quotient++;
        if (!--steps) break;
    }
    SIZED(__left_over) = n;
    return quotient;
}

unsigned WORD SIZED(__remainder_unsigned)(unsigned WORD n, unsigned WORD divisor)
{
    SIZED(__divide_unsigned)(n, divisor);
    return SIZED(__left_over);
}

WORD SIZED(__divide_signed)(WORD n, WORD divisor)
{
    byte is_negative = 0;
    if (n < 0) n = -n, is_negative++;
    if (divisor < 0) divisor = -divisor, is_negative--;
    n = SIZED(__divide_unsigned)(n, divisor);
    return is_negative ? -n : n;
}

WORD SIZED(__remainder_signed)(WORD n, WORD divisor)
{
    byte is_negative = n < 0;
    SIZED(__divide_unsigned)(is_negative ? -n : n, divisor < 0 ? -divisor : divisor);
    return is_negative ? -SIZED(__left_over) : SIZED(__left_over);
}

/* As on x86, only the low bits of the count matter. */
unsigned WORD SIZED(__shift_left)(unsigned WORD n, byte count)
{
    for (count &= 8 * BYTES - 1; count >= 8; count -= 8) n <<= 8;
    for (; count; count--) n += n;
    return n;
}

unsigned WORD SIZED(__shift_unsigned)(unsigned WORD n, byte count)
{
    for (count &= 8 * BYTES - 1; count >= 8; count -= 8) n >>= 8;
    for (; count; count--) n >>= 1;
    return n;
}

WORD SIZED(__shift_signed)(WORD n, byte count)
{
    byte is_negative = n < 0;
    n = SIZED(__shift_unsigned)(is_negative ? ~n : n, count);
    return is_negative ? ~n : n;
}

#undef BYTES
#undef WORD
