#ifndef _ALLOCA_H
#define _ALLOCA_H

void *alloca(unsigned size) __asm__("__builtin_alloca");

#endif
