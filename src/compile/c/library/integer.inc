/* One integer conversion of printf, for a WORD of so many BYTES. */

static void SIZED(__format_integer)(unsigned WORD n, byte flags, int width, int precision, byte base)
{
    unsigned WORD power = 1, rest;
    byte sign = 0, x = 0, digits = n || precision, ten = flags & UPPER_CASE ? 'A' : 'a';
    if (flags & SIGNED) sign = (WORD)n < 0 ? n = -n, '-' : flags & PLUS ? '+' : flags & SPACE ? ' ' : 0;
    for (rest = n / base; power <= rest; digits++) power *= base;
    if (flags & OTHER_FORM && base == 16 && n) x = ten + ('x' - 'a');
    /* In octal the other form has one more digit, a zero. */
    if (flags & OTHER_FORM && base == 8 && (n || !digits) && precision <= digits) sign = '0';
    width = __begin_number(sign, x, digits, flags, width, precision);
    for (; digits; digits--) {
        byte digit = SIZED(__divide_unsigned)(n, power);
        n = SIZED(__left_over);
        power /= base;
        __emit(digit < 10 ? '0' + digit : ten + digit - 10);
    }
    __repeat(' ', width);
}

#undef BYTES
#undef WORD
