#include <limits.h>
#include <time.h>

/* Only `atexit` sets this, so a program without it has no call through a pointer here. */
static void (*__before_exit)(void);
static void (*__exit_handlers[32])(void);
static byte __exit_handler_count;

static void __run_exit_handlers(void)
{
    while (__exit_handler_count) __exit_handlers[--__exit_handler_count]();
}

int atexit(void (*handler)(void))
{
    if (__exit_handler_count == 32) return -1;
    __exit_handlers[__exit_handler_count++] = handler;
    __before_exit = __run_exit_handlers;
    return 0;
}

void exit(int status)
{
    if (__before_exit) __before_exit();
    __builtin_exit(status);
}

void _Exit(int status) { __builtin_exit(status); }
void abort(void) { __builtin_fault("the program called abort"); }

char *getenv(const char *name) { return NULL; }
int system(const char *command) { return command ? -1 : 0; }
clock_t clock(void) { return -1; }
time_t time(time_t *result) { return result ? *result = -1 : -1; }

int abs(int n) { return n < 0 ? -n : n; }
long labs(long n) { return n < 0 ? -n : n; }
long long llabs(long long n) { return n < 0 ? -n : n; }
div_t div(int n, int divisor) { return (div_t){n / divisor, n % divisor}; }
ldiv_t ldiv(long n, long divisor) { return (ldiv_t){n / divisor, n % divisor}; }
lldiv_t lldiv(long long n, long long divisor) { return (lldiv_t){n / divisor, n % divisor}; }

/* Reads a number of at most `most`, or one more if it is negative and has a sign. */
static unsigned long long __read_number(const char *text, char **end, byte base, unsigned long long most, byte is_signed)
{
    const char *next = text;
    unsigned long long value = 0;
    byte is_negative, overflows = 0, digit;
    while (isspace(*next)) next++;
    is_negative = *next == '-';
    if (is_negative || *next == '+') next++;
    if ((base == 0 || base == 16) && next[0] == '0' && tolower(next[1]) == 'x' && isxdigit(next[2])) next += 2, base = 16;
    if (base == 0) base = *next == '0' ? 8 : 10;
    most += is_negative & is_signed;
    for (; (digit = __digit_value(*next)) < base; text = ++next) {
        /* In two parts, so that a product beyond 64 bits shows. */
        unsigned long long low = (value & 0xFFFFFFFF) * base + digit, high = (value >> 32) * base + (low >> 32);
        value = high << 32 | (unsigned)low;
        if (high >> 32 || value > most) overflows = 1;
    }
    if (end) *end = (char *)text;
    if (overflows) errno = ERANGE;
    return overflows ? most : is_negative ? -value : value;
}

long strtol(const char *text, char **end, int base) { return __read_number(text, end, base, LONG_MAX, 1); }
long long strtoll(const char *text, char **end, int base) { return __read_number(text, end, base, LLONG_MAX, 1); }
unsigned long strtoul(const char *text, char **end, int base) { return __read_number(text, end, base, ULONG_MAX, 0); }
unsigned long long strtoull(const char *text, char **end, int base) { return __read_number(text, end, base, ULLONG_MAX, 0); }
int atoi(const char *text) { return strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return strtoll(text, NULL, 10); }

/* The additive generator of BSD and glibc, so that a seed gives the numbers that it gives there. */
static unsigned __random_words[31];
static byte __random_next, __is_seeded;

static unsigned __random_step(void)
{
    byte behind = __random_next, ahead = behind < 28 ? behind + 3 : behind - 28;
    __random_next = behind == 30 ? 0 : behind + 1;
    return __random_words[ahead] += __random_words[behind];
}

void srand(unsigned seed)
{
    int word = seed ? seed : 1;
    for (byte index = 0; index < 31; index++) {
        __random_words[index] = word;
        word = 16807 * (word % 127773) - 2836 * (word / 127773);
        if (word < 0) word += INT_MAX;
    }
    __random_next = 0;
    __is_seeded = 1;
    for (int round = 0; round < 310; round++) __random_step();
}

int rand(void)
{
    if (!__is_seeded) srand(1);
    return __random_step() >> 1;
}

typedef int (*__comparison)(const void *, const void *);

void *bsearch(const void *key, const void *items, size_t count, size_t size, __comparison compare)
{
    while (count) {
        const char *middle = (const char *)items + count / 2 * size;
        int order = compare(key, middle);
        if (!order) return (void *)middle;
        if (order > 0) items = middle + size, count--;
        count /= 2;
    }
    return NULL;
}

static void __merge(char *left, char *middle, char *end, size_t size, __comparison compare, char *spare)
{
    char *first = left, *right = middle, *next = spare;
    for (; left < middle; next += size) {
        if (right == end || compare(left, right) <= 0) memcpy(next, left, size), left += size;
        else memcpy(next, right, size), right += size;
    }
    memcpy(first, spare, next - spare);
}

/* Stable, as glibc's is, so that equal items come out in the same order. */
void qsort(void *items, size_t count, size_t size, __comparison compare)
{
    size_t length = count * size;
    char *first = items, *end = first + length, *spare = malloc(length);
    for (size_t run = size; spare && run < length; run += run)
        for (char *left = first; left + run < end; left += run + run)
            __merge(left, left + run, end - left > run + run ? left + run + run : end, size, compare, spare);
    for (char *next = first + size; !spare && next < end; next += size)
        for (char *item = next; item > first && compare(item - size, item) > 0; item -= size)
            for (char *at = item; at < item + size; at++) {
                char held = *at;
                *at = *(at - size);
                *(at - size) = held;
            }
    free(spare);
}
