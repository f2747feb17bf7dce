#ifdef HAS_POSIX
/* With its own buffer the program knows when it is about to wait, and flushes only then. */
static int next_byte(void)
{
    static unsigned char buffer[4096];
    static long next, length, has_ended;
    while (next == length && !has_ended) {
        long got;
        flush();
        got = (long)read(0, buffer, sizeof buffer);
        if (got < 0 && !is_passing(0)) stop("cannot read input");
        next = 0;
        length = got < 0 ? 0 : got;
        has_ended = got == 0;
    }
    return has_ended ? EOF : buffer[next++];
}
#else
static int next_byte(void)
{
    int byte;
    flush();
    byte = getchar();
    if (ferror(stdin)) stop("cannot read input");
    return byte;
}
#endif

static NO_INLINE cell get(cell at_end_of_input)
{
    int byte = next_byte();
    while (SKIP_WHITESPACE && (byte == 32 || (byte >= 9 && byte <= 13))) byte = next_byte();
#ifdef NUL_WARNING
    static int has_warned;
    if (byte == 0 && !has_warned) has_warned = fprintf(stderr, "warning: %s\n", NUL_WARNING);
#endif
    return byte == EOF ? at_end_of_input : (cell)byte;
}
