/* Strings of wide characters. */
#include <internal.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count) {
    return memcpy(to, from, count * sizeof *to);
}
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count) {
    return memmove(to, from, count * sizeof *to);
}

wchar_t *wmemset(wchar_t *to, wchar_t c, size_t count) {
    while (count--) to[count] = c;
    return to;
}

wchar_t *wmemchr(const wchar_t *text, wchar_t c, size_t count) {
    for (; count; count--, text++)
        if (*text == c) return (wchar_t *)text;
    return NULL;
}

int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count) {
    for (; count; count--, a++, b++)
        if (*a != *b) return *a < *b ? -1 : 1;
    return 0;
}

size_t wcsnlen(const wchar_t *text, size_t most) {
    const wchar_t *end = wmemchr(text, 0, most);
    return end ? end - text : most;
}

size_t wcslen(const wchar_t *text) { return wcsnlen(text, -1); }
wchar_t *wcscpy(wchar_t *to, const wchar_t *from) { return wmemcpy(to, from, wcslen(from) + 1); }
wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count) {
    return wmemcpy(wmemset(to, 0, count), from, wcsnlen(from, count));
}
wchar_t *wcscat(wchar_t *to, const wchar_t *from) { return wcsncat(to, from, -1); }

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t most) {
    size_t length = wcsnlen(from, most);
    wmemcpy(to + wcslen(to), from, length)[length] = 0;
    return to;
}

int wcsncmp(const wchar_t *a, const wchar_t *b, size_t most) {
    return wmemcmp(a, b, wcsnlen(a, most) + (wcsnlen(a, most) < most));
}
int wcscmp(const wchar_t *a, const wchar_t *b) { return wcsncmp(a, b, -1); }
int wcscoll(const wchar_t *a, const wchar_t *b) { return wcscmp(a, b); }

size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t count) {
    if (wcslen(from) < count) wcscpy(to, from);
    return wcslen(from);
}

wchar_t *wcschr(const wchar_t *text, wchar_t c) { return wmemchr(text, c, wcslen(text) + 1); }

wchar_t *wcsrchr(const wchar_t *text, wchar_t c) {
    for (size_t at = wcslen(text) + 1; at--;)
        if (text[at] == c) return (wchar_t *)text + at;
    return NULL;
}

wchar_t *wcsstr(const wchar_t *text, const wchar_t *part) {
    for (size_t length = wcslen(part); wcsncmp(text, part, length); text++)
        if (!*text) return NULL;
    return (wchar_t *)text;
}

static size_t span(const wchar_t *text, const wchar_t *set, int is_in_set) {
    size_t length = 0;
    while (text[length] && !!wcschr(set, text[length]) == is_in_set) length++;
    return length;
}

size_t wcsspn(const wchar_t *text, const wchar_t *set) { return span(text, set, 1); }
size_t wcscspn(const wchar_t *text, const wchar_t *set) { return span(text, set, 0); }
wchar_t *wcspbrk(const wchar_t *text, const wchar_t *set) {
    return *(text += wcscspn(text, set)) ? (wchar_t *)text : NULL;
}

wchar_t *wcstok(wchar_t *text, const wchar_t *separators, wchar_t **rest) {
    if (!text && !(text = *rest)) return NULL;
    text += wcsspn(text, separators);
    if ((*rest = wcspbrk(text, separators))) *(*rest)++ = 0;
    return *text ? text : NULL;
}

wchar_t *wcpcpy(wchar_t *to, const wchar_t *from) { return wcscpy(to, from) + wcslen(from); }

wchar_t *wcsdup(const wchar_t *text) {
    wchar_t *copy = malloc((wcslen(text) + 1) * sizeof *text);
    return copy ? wcscpy(copy, text) : NULL;
}
