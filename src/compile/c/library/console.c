/* The tape's own input and output. Calls that only print a simple format are compiled to these. */
#include <internal.h>
#include <stdio.h>

/* There is room for two characters, because `scanf` puts one back itself. */
static int pushed_count, pushed_last, pushed_before;
int __console_has_ended;

/* The tape reads 0 at the end of input, so a NUL is the end too. */
int __console_get(void) {
    int c;
    if (pushed_count) {
        c = pushed_last;
        pushed_last = pushed_before;
        pushed_count--;
        return c;
    }
    if (!__console_has_ended && (c = __builtin_get())) return c;
    __console_has_ended = 1;
    return EOF;
}

int __console_unget(int c) {
    if (pushed_count == 2) return EOF;
    __console_has_ended = 0;
    pushed_count++;
    pushed_before = pushed_last;
    return pushed_last = c;
}

void __print_text(const byte *text) {
    for (int c; (c = *text++);) __builtin_put(c);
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
