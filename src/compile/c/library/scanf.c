/* The `scanf` family. */
#include <ctype.h>
#include <internal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The text that `sscanf` reads, or else the stream. */
static const byte *text;
static FILE *input;
static int taken;
/* How many characters the current field may still take. */
static unsigned room;

/* The next character, which stays unread. */
static int look(void) {
    if (!room) return EOF;
    if (text) return *text ? *text : EOF;
    return ungetc(fgetc(input), input);
}

static int take(void) {
    taken++, room--;
    return text ? *text++ : fgetc(input);
}

static void skip_spaces(void) {
    while (isspace(look())) take();
}

/* Whether a character is in the set from `first` to the `]` at `end`. */
static int is_in_set(int c, const char *first, const char *end) {
    int is_inverted = *first == '^';
    for (first += is_inverted; first < end; first++) {
        byte low = *first, high = first[1] == '-' && first + 2 < end ? *(first += 2) : low;
        if (low <= c && c <= high) return !is_inverted;
    }
    return is_inverted;
}

/* These three say whether there was a field. A number that is too large becomes the largest. */
static int scan_integer(int base, int is_signed, void *to, int size) {
    u64 value = 0, most = (size == LONG_LONG ? ULLONG_MAX : UINT_MAX) >> is_signed;
    int is_negative = look() == '-', has_digits = 0, overflows = 0, digit;
    if (is_negative || look() == '+') take();
    if ((base == 0 || base == 16) && look() == '0') {
        take(), has_digits = 1;
        if (tolower(look()) == 'x') take(), base = 16;
        if (base == 0) base = 8;
    }
    if (base == 0) base = 10;
    most += is_negative & is_signed;
    for (; (digit = __digit_value(look())) < base; has_digits = 1) {
        take();
        overflows |= __append_digit(&value, base, digit) || value > most;
    }
    if (to && has_digits) __store_integer(to, size, overflows ? most : is_negative ? -value : value);
    return has_digits;
}

enum { LONGEST_FLOAT = 2000 };

/* Takes as much of a word as comes, in either case. */
static char *take_word(char *end, const char *word) {
    while (*word && tolower(look()) == *word++) *end++ = take();
    return end;
}

static int scan_float(void *to, int size) {
    char field[LONGEST_FLOAT + 4], *end = field, *digits;
    int base = 10, has_point = 0, has_digits = 0, c;
    if (look() == '-' || look() == '+') *end++ = take();
    digits = end;
    if ((c = tolower(look())) == 'i' || c == 'n') {
        end = take_word(end, c == 'i' ? "infinity" : "nan");
        if (end - digits != 3 && end - digits != 8) return 0;
    } else {
        if ((end = take_word(end, "0x")) == digits + 2) base = 16;
        has_digits = end == digits + 1;
        for (int letter = base == 10 ? 'e' : 'p';; *end++ = take()) {
            if (end > field + LONGEST_FLOAT) __builtin_fault("scanf was given a number of more than 2000 characters");
            if (__digit_value(c = tolower(look())) < base) has_digits = 1;
            else if (c == letter && has_digits) letter = -2, base = 10, has_point = 1, digits = end + 1;
            else if (c == '.' ? has_point++ : !(letter < 0 && end == digits && (c == '-' || c == '+'))) break;
        }
        if (!has_digits) return 0;
    }
    *end = 0;
    if (!to) return 1;
    if (size == PLAIN) *(float *)to = strtof(field, NULL);
    else *(double *)to = strtod(field, NULL);
    return 1;
}

static int scan_characters(int letter, const char *set, const char *set_end, char *to, int size) {
    int first = taken, unit = size == LONG ? sizeof(wchar_t) : 1;
    for (int c; (c = look()) != EOF && (letter == 's' ? !isspace(c) : letter == 'c' || is_in_set(c, set, set_end));) {
        take();
        if (to) __store_integer(to, unit == 1 ? CHAR : PLAIN, c), to += unit;
    }
    if (to && taken != first && letter != 'c') __store_integer(to, unit == 1 ? CHAR : PLAIN, 0);
    return taken != first;
}

static int scan(const char *next, va_list arguments) {
    int converted = 0;
    taken = 0;
    for (int c; (c = (byte)*next++);) {
        room = -1;
        if (isspace(c)) {
            skip_spaces();
            continue;
        }
        if (c != '%' || *next == '%') {
            if (c == '%') next++, skip_spaces();
            if (look() != c) return converted || look() != EOF ? converted : EOF;
            take();
            continue;
        }
        int is_skipped = *next == '*', is_found = 0;
        const char *rest = next + is_skipped;
        int width = __read_count(&rest), size = __read_size(&rest);
        char *to = is_skipped ? NULL : va_arg(arguments, char *);
        if (!(c = *rest++)) break;
        if (!is_skipped && !to) __builtin_fault("scanf was given a null pointer");
        next = rest;
        if (c == 'n') {
            if (to) __store_integer(to, size, taken);
            continue;
        }
        if (c != 'c' && c != '[') skip_spaces();
        if (look() == EOF) return converted ? converted : EOF;
        room = width ? width : c == 'c' ? 1 : -1;
        if (c == '[') {
            if (!(next = strchr(next + (*next == '^') + 1, ']'))) break;
            next++;
        }
        if (c == 'c' || c == 's' || c == '[') is_found = scan_characters(c, rest, next - 1, to, size);
        else if (strchr("diuoxXp", c)) is_found = scan_integer(c == 'i' ? 0 : c == 'o' ? 8 : c == 'd' || c == 'u' ? 10 : 16, c == 'd' || c == 'i', to, size);
        else if (!strchr("aefgAEFG", c)) break;
        else if (__builtin_uses_floats()) is_found = scan_float(to, size);
        else __builtin_fault("scanf cannot read a float in a program that has none");
        if (!is_found) break;
        converted += !is_skipped;
    }
    return converted;
}

int vsscanf(const char *from, const char *format, va_list arguments) {
    if (!from) __builtin_fault("sscanf was given a null pointer");
    text = (const byte *)from;
    int converted = scan(format, arguments);
    text = NULL;
    return converted;
}

int vfscanf(FILE *stream, const char *format, va_list arguments) {
    input = stream;
    return scan(format, arguments);
}

int vscanf(const char *format, va_list arguments) { return vfscanf(stdin, format, arguments); }
int scanf(const char *format, ...) { return vfscanf(stdin, format, __builtin_unnamed); }
int fscanf(FILE *stream, const char *format, ...) { return vfscanf(stream, format, __builtin_unnamed); }
int sscanf(const char *from, const char *format, ...) { return vsscanf(from, format, __builtin_unnamed); }
