#ifndef _REGEX_H
#define _REGEX_H

#include <stddef.h>

typedef int regoff_t;
typedef struct {
    size_t re_nsub;
} regex_t;
typedef struct {
    regoff_t rm_so, rm_eo;
} regmatch_t;

#define REG_EXTENDED 1
#define REG_ICASE 2
#define REG_NEWLINE 4
#define REG_NOSUB 8
#define REG_NOTBOL 1
#define REG_NOTEOL 2
#define REG_NOMATCH 1

int regcomp(), regexec();
size_t regerror();
void regfree();

#endif
