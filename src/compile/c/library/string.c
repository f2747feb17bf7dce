#include <ctype.h>
#include <internal.h>
#include <stdlib.h>
#include <string.h>

/* A word takes no longer to reach than a byte, and needs no alignment. */
void *memcpy(void *to, const void *from, size_t size) {
    byte *next = to;
    const byte *source = from;
    for (; size >= 4; size -= 4, next += 4, source += 4)
        *(unsigned *)next = *(const unsigned *)source;
    while (size--) *next++ = *source++;
    return to;
}

void *memmove(void *to, const void *from, size_t size) {
    if (to <= from) return memcpy(to, from, size);
    while (size--) ((byte *)to)[size] = ((const byte *)from)[size];
    return to;
}

void *memset(void *to, int c, size_t size) {
    byte *next = to;
    unsigned four = (byte)c * 0x01010101u;
    for (; size >= 4; size -= 4, next += 4) *(unsigned *)next = four;
    while (size--) *next++ = c;
    return to;
}

int memcmp(const void *a, const void *b, size_t size) {
    for (const byte *left = a, *right = b; size; size--) {
        byte first = *left++, second = *right++;
        if (first != second) return first < second ? -1 : 1;
    }
    return 0;
}

void *memchr(const void *bytes, int c, size_t size) {
    for (const byte *next = bytes; size; size--, next++)
        if (*next == (byte)c) return (void *)next;
    return NULL;
}

size_t strnlen(const char *text, size_t most) {
    size_t length = 0;
    while (length != most && *text++) length++;
    return length;
}

size_t strlen(const char *text) {
    const char *end = text;
    while (*end) end++;
    return end - text;
}

char *strcpy(char *to, const char *from) {
    for (char *next = to; (*next++ = *from++);) continue;
    return to;
}

char *strncpy(char *to, const char *from, size_t size) {
    size_t length = strnlen(from, size);
    memset(to + length, 0, size - length);
    return memcpy(to, from, length);
}

char *strcat(char *to, const char *from) {
    strcpy(to + strlen(to), from);
    return to;
}

char *strncat(char *to, const char *from, size_t most) {
    size_t length = strnlen(from, most);
    ((char *)memcpy(to + strlen(to), from, length))[length] = 0;
    return to;
}

size_t strxfrm(char *to, const char *from, size_t size) {
    size_t length = strlen(from);
    if (length < size) strcpy(to, from);
    return length;
}

char *strndup(const char *text, size_t most) {
    size_t length = strnlen(text, most);
    char *copy = malloc(length + 1);
    if (copy) ((char *)memcpy(copy, text, length))[length] = 0;
    return copy;
}

char *strdup(const char *text) { return strndup(text, -1); }

int strncmp(const char *a, const char *b, size_t most) {
    for (; most; most--) {
        byte first = *a++, second = *b++;
        if (first != second) return first < second ? -1 : 1;
        if (!first) break;
    }
    return 0;
}

int strncasecmp(const char *a, const char *b, size_t most) {
    for (; most; most--) {
        byte first = tolower(*a++), second = tolower(*b++);
        if (first != second) return first < second ? -1 : 1;
        if (!first) break;
    }
    return 0;
}

int strcmp(const char *a, const char *b) { return strncmp(a, b, -1); }
int strcoll(const char *a, const char *b) { return strncmp(a, b, -1); }
int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, -1); }

char *strchr(const char *text, int c) {
    for (;; text++) {
        char found = *text;
        if (found == (char)c) return (char *)text;
        if (!found) return NULL;
    }
}

char *strrchr(const char *text, int c) {
    char *last = NULL;
    for (; (text = strchr(text, c)); text++) {
        last = (char *)text;
        if (!(char)c) break;
    }
    return last;
}

char *strstr(const char *text, const char *part) {
    for (size_t length = strlen(part); strncmp(text, part, length); text++)
        if (!*text) return NULL;
    return (char *)text;
}

static size_t span(const char *text, const char *set, int is_in_set) {
    size_t length = 0;
    for (char c; (c = *text++) && !!strchr(set, c) == is_in_set;) length++;
    return length;
}

size_t strspn(const char *text, const char *set) { return span(text, set, 1); }
size_t strcspn(const char *text, const char *set) { return span(text, set, 0); }

char *strpbrk(const char *text, const char *set) {
    text += strcspn(text, set);
    return *text ? (char *)text : NULL;
}

char *strtok(char *text, const char *separators) {
    static char *rest;
    return strtok_r(text, separators, &rest);
}
