#include <ctype.h>

/* An argument is EOF or a byte, so its low byte decides. */
#define WITHIN(c, first, last) ((byte)((c) - (first)) <= (last) - (first))

int isdigit(int c) { return WITHIN(c, '0', '9'); }
int islower(int c) { return WITHIN(c, 'a', 'z'); }
int isupper(int c) { return WITHIN(c, 'A', 'Z'); }
int isalpha(int c) { return WITHIN(c, 'a', 'z') || WITHIN(c, 'A', 'Z'); }
int isalnum(int c) { return isalpha(c) || WITHIN(c, '0', '9'); }
int isxdigit(int c) { return WITHIN(c, '0', '9') || WITHIN(c, 'a', 'f') || WITHIN(c, 'A', 'F'); }
int isblank(int c) { return (byte)c == ' ' || (byte)c == '\t'; }
int isspace(int c) { return (byte)c == ' ' || WITHIN(c, '\t', '\r'); }
int iscntrl(int c) { return (byte)c < ' ' || (byte)c == 127; }
int isprint(int c) { return WITHIN(c, ' ', '~'); }
int isgraph(int c) { return WITHIN(c, '!', '~'); }
int ispunct(int c) { return isgraph(c) && !isalnum(c); }
int tolower(int c) { return WITHIN(c, 'A', 'Z') ? (byte)(c + 32) : c; }
int toupper(int c) { return WITHIN(c, 'a', 'z') ? (byte)(c - 32) : c; }

/* 36 or more for what is no digit in any base. */
static byte __digit_value(byte c)
{
    return WITHIN(c, '0', '9') ? c - '0' : WITHIN(c, 'a', 'z') ? c - 'a' + 10 : WITHIN(c, 'A', 'Z') ? c - 'A' + 10 : 36;
}
