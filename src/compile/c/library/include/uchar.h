#ifndef _UCHAR_H
#define _UCHAR_H
#define __STDC_VERSION_UCHAR_H__ 202311L

#include <wchar.h>

typedef __CHAR8_TYPE__ char8_t;
typedef __CHAR16_TYPE__ char16_t;
typedef __CHAR32_TYPE__ char32_t;

size_t mbrtoc8(char8_t *to, const char *text, size_t size, mbstate_t *state);
size_t c8rtomb(char *to, char8_t c, mbstate_t *state);
size_t mbrtoc16(char16_t *to, const char *text, size_t size, mbstate_t *state);
size_t c16rtomb(char *to, char16_t c, mbstate_t *state);
size_t mbrtoc32(char32_t *to, const char *text, size_t size, mbstate_t *state);
size_t c32rtomb(char *to, char32_t c, mbstate_t *state);

#endif
