/* The classes, cases and widths of wide characters. In the C locale only ASCII has any. */
#include <characters.h>
#include <ctype.h>
#include <string.h>
#include <unicode.h>
#include <wctype.h>

#define COUNT(array) (sizeof array / sizeof *array)
#define IS_UNICODE(c) (__is_utf8 && !IS_ASCII(c))
#define IS_AMONG(c, edges) is_among(c, edges, COUNT(edges))

/* A class begins at every other one of its edges, and ends before the next. */
static const unsigned letters[] = {LETTERS}, printable[] = {PRINTABLE};
/* Those that have no other case. */
static const unsigned capitals[] = {CAPITALS}, small_letters[] = {SMALL_LETTERS};
static const unsigned without_width[] = {WITHOUT_WIDTH}, doubly_wide[] = {DOUBLY_WIDE};

typedef struct {
    unsigned first, last, step, distance;
} Change;
static const Change to_lower[] = {TO_LOWER}, to_upper[] = {TO_UPPER};

static int is_among(wint_t c, const unsigned *edges, size_t count) {
    size_t passed = 0;
    while (passed < count) {
        size_t middle = (passed + count) / 2;
        if (edges[middle] <= c) passed = middle + 1;
        else count = middle;
    }
    return passed & 1;
}

static wint_t changed(wint_t c, const Change *change, size_t count) {
    for (; count && change->first <= c; count--, change++)
        if (c <= change->last && (c - change->first) % change->step == 0)
            return c + change->distance;
    return c;
}

wint_t towlower(wint_t c) {
    return IS_UNICODE(c) ? changed(c, to_lower, COUNT(to_lower)) : tolower(c);
}
wint_t towupper(wint_t c) {
    return IS_UNICODE(c) ? changed(c, to_upper, COUNT(to_upper)) : toupper(c);
}

static int ends_line(wint_t c) { return c == L'\u2028' || c == L'\u2029'; }

/* The last two planes, but for two characters at the end of each. */
static int is_private(wint_t c) { return c >= 0xF0000 && c <= 0x10FFFF && (c & 0xFFFF) < 0xFFFE; }

/* A space that allows no break is none. */
int iswblank(wint_t c) {
    if (!IS_UNICODE(c)) return isblank(c);
    return c == L'\u1680' || c == L'\u205F' || c == L'\u3000' ||
           (c >= L'\u2000' && c <= L'\u200A' && c != L'\u2007');
}

int iswspace(wint_t c) { return IS_UNICODE(c) ? iswblank(c) || ends_line(c) : isspace(c); }
int iswcntrl(wint_t c) { return IS_UNICODE(c) ? c < L'\u00A0' || ends_line(c) : iscntrl(c); }
int iswalpha(wint_t c) { return IS_UNICODE(c) ? IS_AMONG(c, letters) : isalpha(c); }
int iswalnum(wint_t c) { return IS_UNICODE(c) ? iswalpha(c) : isalnum(c); }
int iswlower(wint_t c) {
    return IS_UNICODE(c) ? towupper(c) != c || IS_AMONG(c, small_letters) : islower(c);
}
int iswupper(wint_t c) {
    return IS_UNICODE(c) ? towlower(c) != c || IS_AMONG(c, capitals) : isupper(c);
}
int iswprint(wint_t c) {
    return IS_UNICODE(c) ? IS_AMONG(c, printable) || is_private(c) : isprint(c);
}
int iswgraph(wint_t c) { return IS_UNICODE(c) ? iswprint(c) && !iswspace(c) : isgraph(c); }
int iswpunct(wint_t c) { return IS_UNICODE(c) ? iswgraph(c) && !iswalpha(c) : ispunct(c); }
int iswdigit(wint_t c) { return isdigit(c); }
int iswxdigit(wint_t c) { return isxdigit(c); }

int wcwidth(wchar_t c) {
    if (!iswprint(c)) return c ? -1 : 0;
    return !IS_UNICODE(c) ? 1 : IS_AMONG(c, without_width) ? 0 : 1 + IS_AMONG(c, doubly_wide);
}

int wcswidth(const wchar_t *text, size_t most) {
    int total = 0;
    for (; most && *text; most--, text++) {
        if (wcwidth(*text) < 0) return -1;
        total += wcwidth(*text);
    }
    return total;
}

int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t most) {
    for (; most; most--, a++, b++) {
        int difference = towlower(*a) - towlower(*b);
        if (difference || !*a) return difference;
    }
    return 0;
}

int wcscasecmp(const wchar_t *a, const wchar_t *b) { return wcsncasecmp(a, b, -1); }

wctype_t wctype(const char *name) {
    static const struct {
        char name[8];
        wctype_t test;
    } classes[] = {
        {"alnum", iswalnum}, {"alpha", iswalpha}, {"blank", iswblank}, {"cntrl", iswcntrl},
        {"digit", iswdigit}, {"graph", iswgraph}, {"lower", iswlower}, {"print", iswprint},
        {"punct", iswpunct}, {"space", iswspace}, {"upper", iswupper}, {"xdigit", iswxdigit},
    };
    for (size_t at = 0; at < COUNT(classes); at++)
        if (!strcmp(name, classes[at].name)) return classes[at].test;
    return 0;
}

wctrans_t wctrans(const char *name) {
    return !strcmp(name, "tolower") ? towlower : !strcmp(name, "toupper") ? towupper : 0;
}
int iswctype(wint_t c, wctype_t test) { return test && test(c); }
wint_t towctrans(wint_t c, wctrans_t change) { return change ? change(c) : c; }
