#include "check.h"
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

int main(void) {
    char s[20], *rest = s;
    wchar_t w[20];
    TEXT("aabcd", (strcpy(s, "abcde"), memmove(s + 1, s, 4), s));
    TEXT("xxxxxxg", memset(strcpy(s, "abcdefg"), 'x' + 256, 6));
    IS(0, strncpy(s, "a", 5)[4]);
    TEXT("abc", strncat(strcpy(s, "a"), "bcd", 2));
    IS(1, strcmp(V(&"\377"[0]), "a") > 0);
    IS(-1, strcmp("a", "z"));
    IS(1024, isalpha(V('z')));
    IS(0, isalpha(V('@')) + isalpha(V('[')) + isalpha(V(-1)) + isxdigit(V('G')) + ispunct(V('0')));
    IS(2, stpncpy(s, "ab", 5) - s);
    TEXT("0.125", gcvt(0.125, 5, s));
    IS(1, reallocarray(NULL, V(1u << 20), 1u << 20) == NULL);
    IS(0, strncasecmp("aBx", "Aby", 2));
    TEXT("", strchr(V(&"ab"[0]), 0));
    TEXT("bc", strrchr("abbc", 'b'));
    TEXT("abc", strstr("ababc", "abc"));
    IS(21, strspn("abx", "ba") * 10 + strcspn("abx", "xb"));
    TEXT("a", strtok(strcpy(s, ",a,,b"), ","));
    TEXT("b", strtok(NULL, ","));
    IS(0, strtok(NULL, ","));
    TEXT("", (strcpy(s, "a,,b"), strsep(&rest, ","), strsep(&rest, ",")));
    TEXT("b", index("ab", 'b'));
    IS(0, (bzero(s, 4), s[3]));
    TEXT("ab", strndup("abc", 2));
    TEXT("No such file or directory", strerror(ENOENT));
    IS(0, isalpha(EOF) || isspace(0xA0) || ispunct(' '));
    IS(EOF, toupper(EOF));
    IS(3, wcslen(wcscat(wcscpy(w, L"a"), L"€c")));
    IS(1, wcscmp(w, L"a") > 0 && wcsncmp(w, L"a€x", 2) == 0);
    IS('c', *wcsstr(w, L"c"));
    IS(2, mbstowcs(w, "hi", 20));
    TEXT("hi", (wcstombs(s, w, 20), s));
    IS(0, (swprintf(w, 20, L"€%d%ls%s", 1, L"é", "x"), wcscmp(w, L"€1éx")));
    IS(-1, swprintf(w, 2, L"abc"));
    IS(255, wcstol(L"ff", NULL, 16));
    IS(1, iswctype(L'7', wctype("digit")) && towupper(L'a') == L'A');
#ifdef __KAOTRANS__
    IS(5, strlcpy(s, "hello", 3));
    IS(5, strlcat(s, "abc", 5));
    TEXT("heab", s);
#endif
    DONE;
}
