#ifndef _FENV_H
#define _FENV_H

typedef struct {
    int __unused;
} fenv_t;
typedef unsigned short fexcept_t;

/* C has a macro only for what is supported, so that programs can ask. */
#define FE_ALL_EXCEPT 0
#define FE_TONEAREST 0

int feclearexcept(), feraiseexcept(), fetestexcept(), fegetround(), fesetround(), fegetenv(),
    fesetenv(), feholdexcept(), feupdateenv();

#endif
