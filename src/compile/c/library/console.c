/* Standard input and output: the tape's own, or the host's.
   Calls that only print a simple format are compiled to these. */
#include <host.h>
#include <stdio.h>

/* There is room for two characters, because `scanf` puts one back itself. */
static int pushed_count, pushed_last, pushed_before;
int __console_has_ended;
int __console_has_failed;

#define PRINT(c) (HOSTED ? __print_byte(c) : __builtin_put(c))

int __console_get(void) {
    int c;
    if (pushed_count) {
        c = pushed_last;
        pushed_last = pushed_before;
        pushed_count--;
        return c;
    }
    if (HOSTED && !__console_has_ended) {
        if ((c = __host_get(INPUT_HANDLE)) >= 0) return c;
        if (c == FAILED) return __console_has_failed = 1, EOF;
    }
    /* The tape reads 0 at the end of input, so without a host a NUL is the end too. */
    if (!HOSTED && !__console_has_ended && (c = __builtin_get())) return c;
    __console_has_ended = 1;
    return EOF;
}

size_t __console_read(byte *to, size_t size) {
    size_t done = 0;
    for (int c; done < size && (!HOSTED || pushed_count) && (c = __console_get()) != EOF;)
        to[done++] = c;
    while (HOSTED && done < size && !__console_has_ended) {
        int count = __host_read(INPUT_HANDLE, to + done, size - done);
        if (count < 0) return __console_has_failed = 1, done;
        __console_has_ended = !count;
        done += count;
    }
    return done;
}

int __console_unget(int c) {
    if (pushed_count == 2) return EOF;
    __console_has_ended = 0;
    pushed_count++;
    pushed_before = pushed_last;
    return pushed_last = c;
}

void __print_text(const byte *text) {
    for (int c; (c = *text++);) PRINT(c);
}

void __print_string(const byte *text) { __print_text(text ? text : (const byte *)"(null)"); }

/* From the highest digit down, so that it needs no memory. */
void __print_unsigned(unsigned n) {
    unsigned power = 1;
    for (unsigned tenth = n / 10; power <= tenth;) power *= 10;
    for (; power; power /= 10) {
        Division digit = __builtin_divide(n, power);
        __builtin_put('0' + digit.quotient);
        n = digit.rest;
    }
}

void __print_signed(int n) {
    if (n < 0) __builtin_put('-'), n = -n;
    __print_unsigned(n);
}
