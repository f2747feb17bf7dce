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
void *mempcpy(void *to, const void *from, size_t size) { return (char *)memcpy(to, from, size) + size; }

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

int asprintf(char **text, const char *format, ...) { return vasprintf(text, format, __builtin_unnamed); }
