#if defined(__GNUC__) && defined(__SSE2__)
#include <emmintrin.h>

/* One bit for each of 16 bytes, set where a cell equals `value`. */
static inline uint64_t matches(const char *bytes, cell value)
{
    __m128i cells = _mm_loadu_si128((const __m128i *)(const void *)bytes);
    if (sizeof(cell) == 1) cells = _mm_cmpeq_epi8(cells, _mm_set1_epi8((char)value));
    if (sizeof(cell) == 2) cells = _mm_cmpeq_epi16(cells, _mm_set1_epi16((short)value));
    if (sizeof(cell) == 4) cells = _mm_cmpeq_epi32(cells, _mm_set1_epi32((int)value));
    return (unsigned)_mm_movemask_epi8(cells);
}

/* Goes on until p[at] is `value`, 64 bytes at a time. `lanes` has a bit for each cell to test
   among those bytes, and the next 64 begin `leap` cells on. */
static inline cell *scan(cell *p, int at, int stride, cell value, int leap, uint64_t lanes)
{
    const int first = stride > 0 ? 0 : 64 - (int)sizeof(cell);
    ENDS;
    for (;;) {
        const char *bytes = (const char *)(p + at) - first;
        uint64_t found = lanes & (matches(bytes, value) | matches(bytes + 16, value) << 16 |
                                  matches(bytes + 32, value) << 32 | matches(bytes + 48, value) << 48);
        if (found) {
            int byte = stride > 0 ? __builtin_ctzll(found) : 63 - __builtin_clzll(found);
            return (cell *)(void *)((char *)p + (byte - first));
        }
        p += leap;
        if (value && stride < 0) CHECK_LEFT();
        if (value && stride > 0) CHECK_RIGHT();
    }
}
#else
static cell *scan(cell *p, int at, int stride, cell value, int leap, uint64_t lanes)
{
    ENDS;
    (void)leap;
    (void)lanes;
    while (p[at] != value) {
        p += stride;
        if (stride < 0) CHECK_LEFT();
        if (stride > 0) CHECK_RIGHT();
    }
    return p;
}
#endif

/* Most scans are short, and a few plain steps are quicker than a vector. */
#define STEP(at, stride, value) (p[at] != (value) && (p += (stride), 1))
#define SCAN(at, stride, value, leap, lanes) \
    if (PLAIN_STEPS(STEP(at, stride, value))) p = scan(p, at, stride, value, leap, lanes)
