/* Between bytes and wide characters, and the classes of those. In the C locale only ASCII has both. */
#include <ctype.h>
#include <internal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

#define IS_ASCII(c) ((unsigned)(c) < 128)

wint_t btowc(int c) { return IS_ASCII(c) ? c : WEOF; }
int wctob(wint_t c) { return IS_ASCII(c) ? c : EOF; }
int mbsinit(const mbstate_t *state) { return 1; }

size_t mbrtowc(wchar_t *to, const char *text, size_t size, mbstate_t *state) {
    if (!text) return 0;
    if (!size) return -2;
    if (!IS_ASCII(*text)) return errno = EILSEQ, -1;
    if (to) *to = *text;
    return !!*text;
}

size_t wcrtomb(char *to, wchar_t c, mbstate_t *state) {
    if (to && !IS_ASCII(c)) return errno = EILSEQ, -1;
    if (to) *to = c;
    return 1;
}

size_t mbsrtowcs(wchar_t *to, const char **text, size_t most, mbstate_t *state) {
    size_t length = 0;
    for (const char *next = *text; !to || length < most; length++) {
        size_t size = mbrtowc(to ? to + length : NULL, next++, 1, state);
        if (size == -1) return -1;
        if (to) *text = size ? next : NULL;
        if (!size) break;
    }
    return length;
}

size_t wcsrtombs(char *to, const wchar_t **text, size_t most, mbstate_t *state) {
    size_t length = 0;
    for (const wchar_t *next = *text; !to || length < most; length++) {
        char c;
        if (wcrtomb(&c, *next++, state) == -1) return -1;
        if (to) *text = (to[length] = c) ? next : NULL;
        if (!c) break;
    }
    return length;
}

size_t mbrlen(const char *text, size_t size, mbstate_t *state) { return mbrtowc(NULL, text, size, state); }
int mbtowc(wchar_t *to, const char *text, size_t size) { return text && !size ? -1 : mbrtowc(to, text, size, NULL); }
int mblen(const char *text, size_t size) { return mbtowc(NULL, text, size); }
int wctomb(char *to, wchar_t c) { return to ? wcrtomb(to, c, NULL) : 0; }
size_t mbstowcs(wchar_t *to, const char *text, size_t most) { return mbsrtowcs(to, &text, most, NULL); }
size_t wcstombs(char *to, const wchar_t *text, size_t most) { return wcsrtombs(to, &text, most, NULL); }

int iswalnum(wint_t c) { return isalnum(c); }
int iswalpha(wint_t c) { return isalpha(c); }
int iswblank(wint_t c) { return isblank(c); }
int iswcntrl(wint_t c) { return iscntrl(c); }
int iswdigit(wint_t c) { return isdigit(c); }
int iswgraph(wint_t c) { return isgraph(c); }
int iswlower(wint_t c) { return islower(c); }
int iswprint(wint_t c) { return isprint(c); }
int iswpunct(wint_t c) { return ispunct(c); }
int iswspace(wint_t c) { return isspace(c); }
int iswupper(wint_t c) { return isupper(c); }
int iswxdigit(wint_t c) { return isxdigit(c); }
wint_t towlower(wint_t c) { return tolower(c); }
wint_t towupper(wint_t c) { return toupper(c); }

wctype_t wctype(const char *name) {
    static const struct { char name[8]; wctype_t test; } classes[] = {
        {"alnum", iswalnum}, {"alpha", iswalpha}, {"blank", iswblank}, {"cntrl", iswcntrl},
        {"digit", iswdigit}, {"graph", iswgraph}, {"lower", iswlower}, {"print", iswprint},
        {"punct", iswpunct}, {"space", iswspace}, {"upper", iswupper}, {"xdigit", iswxdigit},
    };
    for (size_t at = 0; at < sizeof classes / sizeof *classes; at++)
        if (!strcmp(name, classes[at].name)) return classes[at].test;
    return 0;
}

wctrans_t wctrans(const char *name) { return !strcmp(name, "tolower") ? towlower : !strcmp(name, "toupper") ? towupper : 0; }
int iswctype(wint_t c, wctype_t test) { return test && test(c); }
wint_t towctrans(wint_t c, wctrans_t change) { return change ? change(c) : c; }
