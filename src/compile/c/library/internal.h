/* What the library's files share, and the builtins that only they use. */
#pragma once
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stddef.h>

typedef unsigned char byte;
typedef unsigned long long u64;

#define LOW(n) ((unsigned)(n))
#define HIGH(n) ((unsigned)((u64)(n) >> 32))
#define JOINED(high, low) ((u64)(high) << 32 | (unsigned)(low))

/* A program's own definition takes the place of such a one everywhere. */
#define WEAK __attribute__((weak))

void __builtin_exit(int status);
/* These call the functions that have the attributes `constructor` and `destructor`. */
void __builtin_construct(void);
void __builtin_destruct(void);
void __builtin_put(int c);
/* 0 at the end of input. */
int __builtin_get(void);
int __builtin_uses_floats(void);
/* Whether the program uses a global or function of this name that it has only declared. For "%m",
   "%$" and "%ls", whether one of its strings has such a conversion. A rare feature then costs the
   others nothing. */
int __builtin_mentions(const char *name);
/* How many parameters the definition of a function has. */
int __builtin_parameter_count(int (*function)());
/* The first address after the globals. */
char *__builtin_heap(void);
unsigned __builtin_stack(void);
unsigned __builtin_frame(void);
unsigned __builtin_way_back(void);
void __builtin_set_stack(unsigned address);
void __builtin_set_frame(unsigned address);
void __builtin_set_stack_limit(unsigned address);
byte *__builtin_arena_start(void);
size_t __builtin_arena_size(void);
void __builtin_set_arena_start(byte *start);
void __builtin_set_arena_size(size_t size);
/* The name of the function that runs, in a module that has names. */
const char *__builtin_place(void);
void __builtin_resume(unsigned way_back, int result);

/* The quotient of a wide division has to fit. */
typedef struct {
    unsigned quotient, rest;
} Division;
Division __builtin_divide(unsigned n, unsigned divisor);
Division __builtin_divide_wide(u64 n, unsigned divisor);

typedef struct {
    u64 quotient, rest;
} LongDivision;
LongDivision __divide_short(u64 n, unsigned divisor);

/* Says whether the number has overflowed. */
int __append_digit(u64 *n, unsigned base, unsigned digit);
/* The bit in which a small letter differs from its capital. */
enum { CASE_BIT = 32, MOST_BASE = 36 };
/* MOST_BASE or more for what is no digit in any base. */
int __digit_value(int c);

/* Only `atexit` and `sigaction` set these, so other programs have no call through a pointer. */
typedef void (*Hook)();
extern Hook __before_exit, __on_abort;

/* Makes a block of the bytes that the heap has from the start, before any other. */
void __take_block(void *block, size_t size);
/* As `realloc`, for a block of `old_size` bytes that gains zeros. */
void *__grow_block(void *block, size_t old_size, size_t size);

struct __stream;

/* Bytes that have been put back, the next to be read last. */
typedef struct {
    byte *bytes;
    size_t count, room;
} Pile;
/* Gives the byte, or EOF if there is no memory. */
int __pile_up(Pile *pile, int c);

int __console_get(void);
size_t __console_read(byte *to, size_t size);
int __console_unget(int c);
int __console_peek(void);
extern int __console_has_ended, __console_has_failed;
/* For `fwide`: whether each of the three streams has been used. */
extern int __has_used_input, __has_used_output, __has_used_errors;
/* The next byte of a stream, which stays unread. */
int __peek(struct __stream *stream);

/* Days since 1970 at the start of a month, which may be out of range. The year counts from 1900. */
int __first_day(int year, int month);
/* The names in English, or their first three letters. */
char *__day_name(int day, int is_short);
char *__month_name(int month, int is_short);

/* What a length such as `ll` in a format stands for. */
enum { PLAIN, CHAR, SHORT, LONG, LONG_LONG };
int __read_count(const char **format);
int __read_size(const char **format);
void __store_integer(void *to, int size, long long value);
