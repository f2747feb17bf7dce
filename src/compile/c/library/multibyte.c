/* Between bytes and wide characters. In the C locale only ASCII has both, and in UTF-8 all do. */
#include <characters.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>

/* As in glibc, UTF-8 goes on beyond Unicode, to 31 bits. */
enum { LONGEST = 6 };
enum {
    FIRST_HIGH_HALF = 0xD800,
    FIRST_LOW_HALF = 0xDC00,
    HALVES = 0x400,
    FIRST_IN_HALVES = 0x10000
};
/* What a function gives for a unit that an earlier call has left over. */
#define LEFT_OVER ((size_t)-3)

int __is_utf8;

size_t __longest_character(void) { return __is_utf8 ? LONGEST : 1; }

static int is_half(unsigned c) { return c - FIRST_HIGH_HALF < 2 * HALVES; }

static size_t invalid(mbstate_t *state) {
    if (state) *state = (mbstate_t){0};
    errno = EILSEQ;
    return INVALID;
}

/* A later byte of UTF-8 has this mark and six bits. No character begins with 0xC0 or 0xC1. */
enum { CONTINUATION = 0x80, PAYLOAD = 0x3F, OVERLONG_START = 0xC0 };

static size_t utf8_length(unsigned c) { return IS_ASCII(c) ? 1 : (32 - __builtin_clz(c) + 3) / 5; }

size_t __encode_utf8(char *to, wchar_t c) {
    if (c < 0 || is_half(c)) return invalid(NULL);
    size_t length = utf8_length(c);
    for (size_t index = length; --index; c >>= 6) to[index] = CONTINUATION | (c & PAYLOAD);
    *to = length == 1 ? c : 0xFF00 >> length | c;
    return length;
}

size_t __decode_utf8(wchar_t *to, const char *text, size_t size, mbstate_t *state) {
    for (size_t taken = 1; taken <= size; taken++) {
        unsigned c = (byte)*text++;
        if (state->__missing) {
            if (c >> 6 != 2) return invalid(state);
            state->__value = state->__value << 6 | (c & PAYLOAD);
            state->__missing--;
        } else {
            int ones = __builtin_clz(~(c << 24));
            /* 0xC0 and 0xC1 could only begin a longer spelling of ASCII. */
            if (ones == 1 || ones > LONGEST || c >> 1 == OVERLONG_START >> 1) return invalid(state);
            *state = (mbstate_t){c & 0xFF >> ones, ones ? ones - 1 : 0, ones ? ones : 1};
        }
        if (state->__missing) continue;
        c = state->__value;
        if (is_half(c) || utf8_length(c) != state->__length) return invalid(state);
        *state = (mbstate_t){0};
        if (to) *to = c;
        return c ? taken : 0;
    }
    return INCOMPLETE;
}

wint_t btowc(int c) { return IS_ASCII(c) ? c : WEOF; }
int wctob(wint_t c) { return IS_ASCII(c) ? c : EOF; }
int mbsinit(const mbstate_t *state) { return !state || !(state->__missing | state->__value); }

size_t mbrtowc(wchar_t *to, const char *text, size_t size, mbstate_t *state) {
    static mbstate_t own;
    if (!text) to = NULL, text = "", size = 1;
    if (__is_utf8) return __decode_utf8(to, text, size, state ? state : &own);
    if (!size) return INCOMPLETE;
    if (!IS_ASCII(*text)) return errno = EILSEQ, INVALID;
    if (to) *to = *text;
    return !!*text;
}

size_t wcrtomb(char *to, wchar_t c, mbstate_t *state) {
    if (!to) return 1;
    if (__is_utf8) return __encode_utf8(to, c);
    if (!IS_ASCII(c)) return errno = EILSEQ, INVALID;
    *to = c;
    return 1;
}

size_t mbsnrtowcs(wchar_t *to, const char **text, size_t size, size_t most, mbstate_t *state) {
    /* Only counting leaves the state as it was. */
    mbstate_t spare = state ? *state : (mbstate_t){0};
    const char *next = *text;
    size_t length = 0, taken = 1;
    while (size && (!to || length < most)) {
        taken = mbrtowc(to ? to + length : NULL, next, size, to && state ? state : &spare);
        if (!taken || taken == INVALID) break;
        length += taken != INCOMPLETE;
        if (taken == INCOMPLETE) taken = size;
        next += taken;
        size -= taken;
    }
    if (to) *text = taken ? next : NULL;
    return taken == INVALID ? INVALID : length;
}

size_t wcsnrtombs(char *to, const wchar_t **text, size_t count, size_t room, mbstate_t *state) {
    size_t length = 0;
    for (const wchar_t *next = *text; count && (!to || length < room); count--, next++) {
        char bytes[LONGEST];
        size_t size = wcrtomb(bytes, *next, state);
        if (size == INVALID) return INVALID;
        if (to && size > room - length) break;
        if (to) memcpy(to + length, bytes, size), *text = *next ? next + 1 : NULL;
        if (!*next) break;
        length += size;
    }
    return length;
}

size_t mbsrtowcs(wchar_t *to, const char **text, size_t most, mbstate_t *state) {
    return mbsnrtowcs(to, text, -1, most, state);
}
size_t wcsrtombs(char *to, const wchar_t **text, size_t room, mbstate_t *state) {
    return wcsnrtombs(to, text, -1, room, state);
}
size_t mbstowcs(wchar_t *to, const char *text, size_t most) {
    return mbsrtowcs(to, &text, most, NULL);
}
size_t wcstombs(char *to, const wchar_t *text, size_t room) {
    return wcsrtombs(to, &text, room, NULL);
}

size_t mbrlen(const char *text, size_t size, mbstate_t *state) {
    static mbstate_t own;
    return mbrtowc(NULL, text, size, state ? state : &own);
}

int mbtowc(wchar_t *to, const char *text, size_t size) {
    int length = mbrtowc(to, text, size, &(mbstate_t){0});
    return length < 0 ? -1 : length;
}

int mblen(const char *text, size_t size) { return mbtowc(NULL, text, size); }
int wctomb(char *to, wchar_t c) { return to ? wcrtomb(to, c, NULL) : 0; }

size_t mbrtoc32(char32_t *to, const char *text, size_t size, mbstate_t *state) {
    return mbrtowc((wchar_t *)to, text, size, state);
}
size_t c32rtomb(char *to, char32_t c, mbstate_t *state) { return wcrtomb(to, c, state); }

/* A state with a value and nothing missing holds the second half of a character. */
size_t mbrtoc16(char16_t *to, const char *text, size_t size, mbstate_t *state) {
    static mbstate_t own;
    wchar_t c;
    if (!state) state = &own;
    size_t length = LEFT_OVER;
    if (state->__value && !state->__missing) {
        c = state->__value;
        state->__value = 0;
    } else if ((length = mbrtowc(&c, text, size, state)) > LONGEST || !text) {
        return length;
    } else if (c >= FIRST_IN_HALVES) {
        state->__value = FIRST_LOW_HALF + c % HALVES;
        c = FIRST_HIGH_HALF + (c - FIRST_IN_HALVES) / HALVES;
    }
    if (to) *to = c;
    return length;
}

size_t c16rtomb(char *to, char16_t c, mbstate_t *state) {
    static mbstate_t own;
    if (!state) state = &own;
    unsigned high = state->__value, low = c - FIRST_LOW_HALF;
    state->__value = 0;
    if (!to) return 1;
    if (high)
        return low < HALVES
                   ? wcrtomb(to, FIRST_IN_HALVES + (high - FIRST_HIGH_HALF) * HALVES + low, state)
                   : invalid(state);
    if ((unsigned)c - FIRST_HIGH_HALF >= HALVES) return wcrtomb(to, c, state);
    state->__value = c;
    return 0;
}

/* Here such a state holds the bytes that are left over, the next one lowest. */
size_t mbrtoc8(char8_t *to, const char *text, size_t size, mbstate_t *state) {
    static mbstate_t own;
    union {
        char bytes[sizeof(u64)];
        u64 all;
    } spelling = {0};
    wchar_t c;
    if (!state) state = &own;
    size_t length = LEFT_OVER;
    if (state->__value && !state->__missing) spelling.all = state->__value;
    else if ((length = mbrtowc(&c, text, size, state)) > LONGEST || !text) return length;
    else __encode_utf8(spelling.bytes, c);
    state->__value = spelling.all >> 8;
    if (to) *to = spelling.bytes[0];
    return length;
}

size_t c8rtomb(char *to, char8_t unit, mbstate_t *state) {
    static mbstate_t own;
    wchar_t c;
    size_t length = __decode_utf8(&c, to ? (char *)&unit : "", 1, state ? state : &own);
    return length == INCOMPLETE ? 0 : length == INVALID ? INVALID : wcrtomb(to, c, NULL);
}
