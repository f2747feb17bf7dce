/* Generated calls of the printf and scanf families, narrow and wide, in both locales. */
#include "dice.h"
#include <locale.h>
#include <wchar.h>

static void print(void) {
    char format[40], text[200] = "";
    wchar_t wide_format[40], wide[100] = L"";
    const char *conversion = TEXT_OF("d", "hhu", "x", "hX", "o", "c", "lc", "s", "ls", "S", "m", "%");
    sprintf(format, "<%%%s%s%s%s%s>", TEXT_OF("", "", "-", "0", "#"), TEXT_OF("", "", "+", " "),
            TEXT_OF("", "1", "7"), TEXT_OF("", "", ".0", ".2", ".5"), conversion);
    const void *argument = (void *)ONE_OF(int, 1, 65, 127, 0x2660, 0x1F600, 70000, 65 - 256);
    if (!strcmp(conversion, "s")) argument = TEXT_OF("", "abc", "é♠x", NULL);
    if (strchr(conversion, 'S') || !strcmp(conversion, "ls")) argument = ONE_OF(const wchar_t *, L"", L"abc", L"é♠x");
    errno = ENOENT;
    int length = snprintf(text, sizeof text, format, argument);
    printf("%s %d ", format, length);
    show_bytes(text, length);
    mbstowcs(wide_format, format, COUNT(wide_format));
    errno = ENOENT;
    length = swprintf(wide, COUNT(wide), wide_format, argument);
    show_bytes(wide, length * (int)sizeof *wide);
}

static void scan(int is_utf8) {
    char format[60] = "", text[60] = "";
    for (int count = 1 + below(2); count; count--) {
        strcat(format, TEXT_OF("%", "%", " %", "%1", "%3", "%*", "-%"));
        strcat(format, TEXT_OF("d", "i", "hhx", "llu", "o", "s", "c", "lf", "[+-*/]", "[a-c-e]", "[^]0-5]", "[--0]", "[z-a]", "ls", "lc", "l[^ ]"));
    }
    strcat(format, "%n");
    for (int count = below(6); count; count--)
        strcat(text, TEXT_OF("1", "27", "-", "+", " ", " ", "0", "x", "d", "*", ".", "]", "inf", is_utf8 ? "♠" : "z"));
    double places[3][10] = {0};
    printf("%s on %s: %d\n", format, text, sscanf(text, format, places[0], places[1], places[2]));
    for (int index = 0; index < 3; index++) show_bytes(places[index], 12);
    wchar_t wide_format[60], wide[60];
    mbstowcs(wide_format, format, COUNT(wide_format));
    mbstowcs(wide, text, COUNT(wide));
    memset(places, 0, sizeof places);
    printf("wide %d\n", swscanf(wide, wide_format, places[0], places[1], places[2]));
    for (int index = 0; index < 3; index++) show_bytes(places[index], 12);
}

static void convert(void) {
    char text[40] = "", bytes[40] = "";
    wchar_t wide[40] = L"";
    for (int count = below(5); count; count--)
        strcat(text, TEXT_OF("a", "é", "♠", "😀", "é", "♠", "\x80", "\xC0\x80", "\xED\xA0\x80", "\xE2\x99" "a"));
    int most = below(8);
    const char *next = text;
    mbstate_t state = {0};
    printf("%d %d ", mblen(text, sizeof text), (int)mbrlen(text, sizeof text, &state));
    SHOW(mbstowcs(NULL, text, 0));
    if (mbstowcs(NULL, text, 0) == -1) return;
    SHOW(mbsrtowcs(wide, &next, most, &(mbstate_t){0}));
    SHOW(next ? next - text : 99);
    SHOW(wcstombs(bytes, wide, below(8)));
    SHOW(wcswidth(wide, most));
    show_bytes(bytes, 8);
}

int main(void) {
    for (int round = 0; round < ROUNDS / 3; round++) {
        int is_utf8 = round % 4 != 0;
        setlocale(LC_CTYPE, is_utf8 ? "C.UTF-8" : "C");
        print();
        scan(is_utf8);
        convert();
    }
    errno = EPERM;
    printf("%m %s\n", setlocale(LC_ALL, NULL));
}
