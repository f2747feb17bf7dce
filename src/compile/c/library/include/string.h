#ifndef _STRING_H
#define _STRING_H
#define __STDC_VERSION_STRING_H__ 202311L

#include <stddef.h>
#include <strings.h>

void *memchr(const void *bytes, int c, size_t size);
int memcmp(const void *a, const void *b, size_t size);
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int c, size_t size);
char *strcat(char *to, const char *from);
char *strchr(const char *text, int c);
int strcmp(const char *a, const char *b);
int strcoll(const char *a, const char *b);
char *strcpy(char *to, const char *from);
size_t strcspn(const char *text, const char *set);
char *strerror(int number);
size_t strlen(const char *text);
char *strncat(char *to, const char *from, size_t most);
int strncmp(const char *a, const char *b, size_t most);
char *strncpy(char *to, const char *from, size_t size);
char *strpbrk(const char *text, const char *set);
char *strrchr(const char *text, int c);
size_t strspn(const char *text, const char *set);
char *strstr(const char *text, const char *part);
char *strtok(char *text, const char *separators);
size_t strxfrm(char *to, const char *from, size_t size);

/* glibc has two of this name. */
#ifdef _GNU_SOURCE
char *strerror_r(int number, char *to, size_t size) __asm__("__gnu_strerror_r");
#else
int strerror_r(int number, char *to, size_t size);
#endif
const char *strerrorname_np(int number);
char *strsignal(int number);
char *strdup(const char *text);
char *strndup(const char *text, size_t most);
size_t strnlen(const char *text, size_t most);
char *stpcpy(char *to, const char *from);
char *stpncpy(char *to, const char *from, size_t size);
void *mempcpy(void *to, const void *from, size_t size);
void *memccpy(void *to, const void *from, int c, size_t size);
void *memrchr(const void *bytes, int c, size_t size);
void *memmem(const void *bytes, size_t size, const void *part, size_t length);
void *memset_explicit(void *to, int c, size_t size);
void explicit_bzero(void *to, size_t size);
size_t strlcpy(char *to, const char *from, size_t size);
size_t strlcat(char *to, const char *from, size_t size);
char *strchrnul(const char *text, int c);
char *strcasestr(const char *text, const char *part);
char *strsep(char **rest, const char *separators);
char *strtok_r(char *text, const char *separators, char **rest);

#endif
