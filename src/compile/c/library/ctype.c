#include <ctype.h>
#include <internal.h>

#define WITHIN(c, first, last) ((unsigned)((c) - (first)) <= (last) - (first))

#define IS_DIGIT(c) WITHIN(c, '0', '9')
#define IS_LETTER(c) WITHIN((c) | CASE_BIT, 'a', 'z')

/* Each class has the bit that it has in glibc, for the programs that print it. */
int isblank(int c) { return c == ' ' || c == '\t'; }
int iscntrl(int c) { return WITHIN(c, 0, 31) || c == 127 ? 2 : 0; }
int ispunct(int c) { return WITHIN(c, '!', '~') && !IS_LETTER(c) && !IS_DIGIT(c) ? 4 : 0; }
int isalnum(int c) { return IS_LETTER(c) || IS_DIGIT(c) ? 8 : 0; }
int isupper(int c) { return WITHIN(c, 'A', 'Z') ? 0x100 : 0; }
int islower(int c) { return WITHIN(c, 'a', 'z') ? 0x200 : 0; }
int isalpha(int c) { return IS_LETTER(c) ? 0x400 : 0; }
int isdigit(int c) { return IS_DIGIT(c) ? 0x800 : 0; }
int isxdigit(int c) { return IS_DIGIT(c) || WITHIN(c | CASE_BIT, 'a', 'f') ? 0x1000 : 0; }
int isspace(int c) { return c == ' ' || WITHIN(c, '\t', '\r') ? 0x2000 : 0; }
int isprint(int c) { return WITHIN(c, ' ', '~') ? 0x4000 : 0; }
int isgraph(int c) { return WITHIN(c, '!', '~') ? 0x8000 : 0; }

int isascii(int c) { return WITHIN(c, 0, 127); }
int toascii(int c) { return c & 127; }
int tolower(int c) { return WITHIN(c, 'A', 'Z') ? c + CASE_BIT : c; }
int toupper(int c) { return WITHIN(c, 'a', 'z') ? c - CASE_BIT : c; }

int __digit_value(int c) {
    return WITHIN(c, '0', '9')   ? c - '0'
           : WITHIN(c, 'a', 'z') ? c - 'a' + 10
           : WITHIN(c, 'A', 'Z') ? c - 'A' + 10
                                 : MOST_BASE;
}
