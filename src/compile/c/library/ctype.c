#include <ctype.h>
#include <internal.h>

#define WITHIN(c, first, last) ((unsigned)((c) - (first)) <= (last) - (first))

int isdigit(int c) { return WITHIN(c, '0', '9'); }
int islower(int c) { return WITHIN(c, 'a', 'z'); }
int isupper(int c) { return WITHIN(c, 'A', 'Z'); }
int isalpha(int c) { return WITHIN(c, 'a', 'z') || WITHIN(c, 'A', 'Z'); }
int isalnum(int c) { return isalpha(c) || WITHIN(c, '0', '9'); }
int isxdigit(int c) { return WITHIN(c, '0', '9') || WITHIN(c, 'a', 'f') || WITHIN(c, 'A', 'F'); }
int isblank(int c) { return c == ' ' || c == '\t'; }
int isspace(int c) { return c == ' ' || WITHIN(c, '\t', '\r'); }
int iscntrl(int c) { return WITHIN(c, 0, 31) || c == 127; }
int isprint(int c) { return WITHIN(c, ' ', '~'); }
int isgraph(int c) { return WITHIN(c, '!', '~'); }
int ispunct(int c) { return isgraph(c) && !isalnum(c); }
int isascii(int c) { return WITHIN(c, 0, 127); }
int toascii(int c) { return c & 127; }
int tolower(int c) { return WITHIN(c, 'A', 'Z') ? c + 32 : c; }
int toupper(int c) { return WITHIN(c, 'a', 'z') ? c - 32 : c; }

int __digit_value(int c)
{
    return WITHIN(c, '0', '9') ? c - '0' : WITHIN(c, 'a', 'z') ? c - 'a' + 10 : WITHIN(c, 'A', 'Z') ? c - 'A' + 10 : 36;
}
