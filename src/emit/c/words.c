
static cell *memory;

/* Two words are the operands of each operation, and stay in variables within a part. */
#define BEGIN uint32_t a = w[A], b = 0; cell *const m = memory; (void)b; (void)m

/* The index of the case that the counter names. */
static inline uint32_t by_counter(void)
{
    return shares[w[COUNTER] & 255] + shares[256 + (w[COUNTER] >> 8 & 255)] + shares[512 + (w[COUNTER] >> 16 & 255)] + shares[768 + (w[COUNTER] >> 24)];
}

static inline uint32_t load(const cell *at, int bytes)
{
    uint32_t value = at[0];
    if (bytes > 1) value |= (uint32_t)at[1] << 8;
    if (bytes > 2) value |= (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
    return value;
}

static inline void store(cell *at, int bytes, uint32_t value)
{
    at[0] = (cell)value;
    if (bytes > 1) at[1] = (cell)(value >> 8);
    if (bytes > 2) at[2] = (cell)(value >> 16), at[3] = (cell)(value >> 24);
}

static inline uint32_t divide_wide(uint32_t *high, uint32_t low, uint32_t divisor)
{
    uint64_t dividend = (uint64_t)*high << 32 | low;
    *high = (uint32_t)(dividend % divisor);
    return (uint32_t)(dividend / divisor);
}

static inline uint32_t leading_zeros(uint32_t value)
{
#ifdef __GNUC__
    return value ? (uint32_t)__builtin_clz(value) : 32;
#else
    uint32_t zeros = 32;
    for (; value; value >>= 1) zeros--;
    return zeros;
#endif
}

static NO_RETURN void end(int status)
{
    /* Named so that no compiler warns of one that the program does not need. */
    (void)load, (void)store, (void)divide_wide, (void)leading_zeros;
    exit(finish(status));
}
