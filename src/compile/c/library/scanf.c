/* The `scanf` family. */
#include <characters.h>
#include <ctype.h>
#include <printing.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wctype.h>

/* What is read: wide characters, or else the text of `sscanf`, or else the stream. */
static const WideCall *wide;
static const byte *text;
static FILE *input;
static const char *format;
static int taken;
/* How many characters the current field may still take. */
static unsigned room;

/* The next character, which stays unread. */
static int look(void) {
    if (!room) return EOF;
    if (wide) return wide->get(wide->context, 0);
    if (text) return *text ? *text : EOF;
    return __peek(input);
}

static int take(void) {
    taken++, room--;
    return wide ? wide->get(wide->context, 1) : text ? *text++ : fgetc(input);
}

/* What the format has at a place. */
static int written_at(const char *place) {
    return wide ? wide->format[place - format] : (byte)*place;
}

static int is_space(int c) { return wide ? iswspace(c) : isspace(c); }

static void skip_spaces(void) {
    while (is_space(look())) take();
}

/* Whether a character is in the set from `first` to the `]` at `end`. A dash is a range only
   between two characters that are in order. */
static int is_in_set(int c, const char *first, const char *end) {
    int is_inverted = *first == '^';
    for (const char *next = first += is_inverted; next < end; next++) {
        int low = written_at(next), high = low;
        if (low == '-' && next > first && next + 1 < end &&
            written_at(next - 1) <= written_at(next + 1)) {
            low = written_at(next - 1);
            high = written_at(next + 1);
        }
        if (low <= c && c <= high) return !is_inverted;
    }
    return is_inverted;
}

/* These three say whether there was a field. A number that is too large becomes the largest. */
static int scan_integer(int base, int is_signed, void *to, int size) {
    u64 value = 0, most = (size == LONG_LONG ? ULLONG_MAX : UINT_MAX) >> is_signed;
    int is_negative = look() == '-', has_digits = 0, overflows = 0, digit;
    if (is_negative || look() == '+') take();
    if (base != 8 && base != 10 && look() == '0') {
        take(), has_digits = 1;
        int letter = tolower(look()), named = letter == 'x' ? 16 : letter == 'b' ? 2 : -1;
        if (named > 0 && (!base || base == named)) take(), base = named;
        if (base == 0) base = 8;
    }
    if (base == 0) base = 10;
    most += is_negative & is_signed;
    for (; (digit = __digit_value(look())) < base; has_digits = 1) {
        take();
        overflows |= __append_digit(&value, base, digit) || value > most;
    }
    if (to && has_digits)
        __store_integer(to, size, overflows ? most : is_negative ? -value : value);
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
            if (end > field + LONGEST_FLOAT)
                __builtin_fault("scanf was given a number of more than 2000 characters");
            if (__digit_value(c = tolower(look())) < base) has_digits = 1;
            else if (c == letter && has_digits)
                letter = -2, base = 10, has_point = 1, digits = end + 1;
            else if (c == '.' ? has_point++
                              : !(letter < 0 && end == digits && (c == '-' || c == '+')))
                break;
        }
        if (!has_digits) return 0;
    }
    *end = 0;
    if (!to) return 1;
    if (size == PLAIN) *(float *)to = strtof(field, NULL);
    else *(double *)to = strtod(field, NULL);
    return 1;
}

/* Where the characters of a field go. With `m` that is new memory, which grows. */
typedef struct {
    char *start;
    size_t length, room;
    int is_wide, is_allocated;
} Field;

static int append(Field *field, const void *bytes, size_t size) {
    if (__builtin_mentions("%m") && field->is_allocated && field->length + size > field->room) {
        char *larger = realloc(field->start, field->room = 2 * field->length + MB_LEN_MAX);
        if (!larger) return 0;
        field->start = larger;
    }
    if (field->start) memcpy(field->start + field->length, bytes, size);
    field->length += size;
    return 1;
}

/* Takes a whole character, and converts it if the field is not as wide as the input. */
static int take_into(Field *field) {
    wchar_t c = take();
    if (!wide && !field->is_wide) return append(field, &c, 1);
    if (!CONVERTS_WIDE && !wide)
        __builtin_fault("scanf takes %ls only if a string in the program has it");
    if (wide && !field->is_wide) {
        char bytes[MB_LEN_MAX];
        size_t size = wcrtomb(bytes, c, NULL);
        return size != INVALID && append(field, bytes, size);
    }
    mbstate_t state = {0};
    for (size_t size; !wide && (size = mbrtowc(&c, &(char){c}, 1, &state)) > 1; c = take()) {
        room++;
        if (size == INVALID || look() == EOF) return 0;
    }
    return append(field, &c, sizeof c);
}

static int scan_characters(int letter, const char *set, const char *set_end, Field *field) {
    int first = taken;
    for (int c; (c = look()) != EOF &&
                (letter == 's' ? !is_space(c) : letter == 'c' || is_in_set(c, set, set_end));)
        if (!take_into(field)) return 0;
    return taken != first &&
           (letter == 'c' || append(field, &(wchar_t){0}, field->is_wide ? sizeof(wchar_t) : 1));
}

static int scan_pointer(void *to) {
    char word[sizeof "(nil)"];
    if (look() != '(') return scan_integer(16, 0, to, PLAIN);
    if (take_word(word, "(nil)") != word + sizeof word - 1) return 0;
    if (to) *(void **)to = NULL;
    return 1;
}

static int scan_number(int letter, void *to, int size) {
    switch (letter) {
    case 'd': return scan_integer(10, 1, to, size);
    case 'i': return scan_integer(0, 1, to, size);
    case 'u': return scan_integer(10, 0, to, size);
    case 'b': return scan_integer(2, 0, to, size);
    case 'o': return scan_integer(8, 0, to, size);
    case 'x':
    case 'X': return scan_integer(16, 0, to, size);
    case 'p': return scan_pointer(to);
    }
    if (!strchr("aefgAEFG", letter)) return 0;
    if (!__builtin_uses_floats())
        __builtin_fault("scanf cannot read a float in a program that has none");
    return scan_float(to, size);
}

static int scan(const char *next, va_list arguments) {
    va_list first = arguments;
    int converted = 0;
    format = next;
    taken = 0;
    for (int c; (c = written_at(next++));) {
        room = -1;
        if (is_space(c)) {
            skip_spaces();
            continue;
        }
        if (c != '%' || *next == '%') {
            if (c == '%') next++, skip_spaces();
            if (look() != c) return converted || look() != EOF ? converted : EOF;
            take();
            continue;
        }
        const char *rest = next;
        int width = __read_count(&rest), is_skipped = 0;
        if (*rest == '$') arguments = first + (width - 1) * sizeof(void *), rest++, width = 0;
        for (; *rest == '*' || *rest == '\''; rest++) is_skipped |= *rest == '*';
        if (!width) width = __read_count(&rest);
        int allocates = *rest == 'm';
        rest += allocates;
        if (allocates && !__builtin_mentions("%m"))
            __builtin_fault("scanf takes %m only if a string in the program has it");
        int size = __read_size(&rest), is_found;
        char *to = is_skipped ? NULL : va_arg(arguments, char *);
        if (!(c = *rest++)) break;
        if (!is_skipped && !to) __builtin_fault("scanf was given a null pointer");
        next = rest;
        if (c == 'n') {
            if (to) __store_integer(to, size, taken);
            continue;
        }
        if (c == 'C' || c == 'S') c = tolower(c), size = LONG;
        if (c != 'c' && c != '[') skip_spaces();
        if (look() == EOF) return converted ? converted : EOF;
        room = width ? width : c == 'c' ? 1 : -1;
        if (c == '[') {
            next += *next == '^';
            if (!*next || !(next = strchr(next + 1, ']'))) break;
            next++;
        }
        if (c == 'c' || c == 's' || c == '[') {
            Field field = {allocates ? NULL : to, .is_wide = size == LONG,
                           .is_allocated = allocates && to};
            is_found = scan_characters(c, rest, next - 1, &field);
            if (__builtin_mentions("%m") && field.is_allocated)
                *(char **)to = is_found ? field.start : (free(field.start), NULL);
        } else {
            is_found = scan_number(c, to, size);
        }
        if (!is_found) break;
        converted += !is_skipped;
    }
    return converted;
}

int __scan_wide(const WideCall *call, const char *narrowed, va_list arguments) {
    wide = call;
    int converted = scan(narrowed, arguments);
    wide = NULL;
    return converted;
}

int vsscanf(const char *from, const char *pattern, va_list arguments) {
    if (!from) __builtin_fault("sscanf was given a null pointer");
    text = (const byte *)from;
    int converted = scan(pattern, arguments);
    text = NULL;
    return converted;
}

int vfscanf(FILE *stream, const char *pattern, va_list arguments) {
    input = stream;
    return scan(pattern, arguments);
}

int vscanf(const char *pattern, va_list arguments) { return vfscanf(stdin, pattern, arguments); }
int scanf(const char *pattern, ...) { return vfscanf(stdin, pattern, __builtin_unnamed); }
int fscanf(FILE *stream, const char *pattern, ...) {
    return vfscanf(stream, pattern, __builtin_unnamed);
}
int sscanf(const char *from, const char *pattern, ...) {
    return vsscanf(from, pattern, __builtin_unnamed);
}
