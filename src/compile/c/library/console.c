/* Standard input and output: the tape's own, or the host's.
   Calls that only print a simple format are compiled to these. */
#include <host.h>
#include <stdio.h>
#include <stdlib.h>

/* One more than the byte that was put back last, or 0. Only `ungetc` needs the pile of earlier
   ones, so `scanf` alone takes no memory. */
static int pushed, has_pile;
static Pile pile;
int __console_has_ended;
int __console_has_failed;
int __has_used_input;
int __has_used_output;
int __has_used_errors;

#define PRINT(c) (HOSTED ? __print_byte(c) : __builtin_put(c))

int __console_get(void) {
    int c;
    __has_used_input = 1;
    if (pushed) {
        c = pushed - 1;
        pushed = has_pile && pile.count ? pile.bytes[--pile.count] + 1 : 0;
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
    for (int c; done < size && (!HOSTED || pushed) && (c = __console_get()) != EOF;) to[done++] = c;
    while (HOSTED && done < size && !__console_has_ended) {
        int count = __host_read(INPUT_HANDLE, to + done, size - done);
        if (count < 0) return __console_has_failed = 1, done;
        __console_has_ended = !count;
        done += count;
    }
    return done;
}

int __console_peek(void) {
    if (!pushed) pushed = __console_get() + 1;
    return pushed - 1;
}

int __pile_up(Pile *pile, int c) {
    if (pile->count == pile->room) {
        byte *larger = realloc(pile->bytes, 2 * pile->room + 4);
        if (!larger) return EOF;
        pile->bytes = larger;
        pile->room = 2 * pile->room + 4;
    }
    return pile->bytes[pile->count++] = c;
}

int __console_unget(int c) {
    has_pile = 1;
    if (pushed && __pile_up(&pile, pushed - 1) == EOF) return EOF;
    __console_has_ended = 0;
    pushed = c + 1;
    return c;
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
