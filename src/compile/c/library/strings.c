/* The functions on strings that POSIX and BSD add. */
#include <internal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void bzero(void *to, size_t size) { memset(to, 0, size); }
void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }
int bcmp(const void *a, const void *b, size_t size) { return memcmp(a, b, size); }
char *index(const char *text, int c) { return strchr(text, c); }
char *rindex(const char *text, int c) { return strrchr(text, c); }
char *stpcpy(char *to, const char *from) { return strcpy(to, from) + strlen(from); }
void *mempcpy(void *to, const void *from, size_t size) {
    return (char *)memcpy(to, from, size) + size;
}

char *strchrnul(const char *text, int c) { return strchr(text, c) ?: (char *)text + strlen(text); }
void explicit_bzero(void *to, size_t size) { memset(to, 0, size); }
void *memset_explicit(void *to, int c, size_t size) { return memset(to, c, size); }

size_t strlcpy(char *to, const char *from, size_t size) {
    if (size) *(char *)mempcpy(to, from, strnlen(from, size - 1)) = 0;
    return strlen(from);
}

size_t strlcat(char *to, const char *from, size_t size) {
    size_t length = strnlen(to, size);
    return length + strlcpy(to + length, from, size - length);
}

void *memrchr(const void *bytes, int c, size_t size) {
    while (size--)
        if (((const byte *)bytes)[size] == (byte)c) return (byte *)bytes + size;
    return NULL;
}

void *memmem(const void *bytes, size_t size, const void *part, size_t length) {
    for (const char *next = bytes; size >= length; next++, size--) {
        if (!memcmp(next, part, length)) return (void *)next;
    }
    return NULL;
}

void *memccpy(void *to, const void *from, int c, size_t size) {
    const char *found = memchr(from, c, size);
    char *end = mempcpy(to, from, found ? found + 1 - (const char *)from : size);
    return found ? end : NULL;
}

char *strcasestr(const char *text, const char *part) {
    for (size_t length = strlen(part); strncasecmp(text, part, length); text++)
        if (!*text) return NULL;
    return (char *)text;
}

char *strsep(char **rest, const char *separators) {
    char *text = *rest;
    if (text && (*rest = strpbrk(text, separators))) *(*rest)++ = 0;
    return text;
}

char *strtok_r(char *text, const char *separators, char **rest) {
    if (!text && !(text = *rest)) return NULL;
    *rest = text + strspn(text, separators);
    return **rest ? strsep(rest, separators) : NULL;
}

int vasprintf(char **text, const char *format, va_list arguments) {
    int length = vsnprintf(NULL, 0, format, arguments);
    return length >= 0 && (*text = malloc(length + 1)) ? vsprintf(*text, format, arguments) : -1;
}

int asprintf(char **text, const char *format, ...) {
    return vasprintf(text, format, __builtin_unnamed);
}
