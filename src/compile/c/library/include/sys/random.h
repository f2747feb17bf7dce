#ifndef _SYS_RANDOM_H
#define _SYS_RANDOM_H

#include <sys/types.h>

#define GRND_NONBLOCK 1
#define GRND_RANDOM 2

__attribute__((__needs_host__)) ssize_t getrandom(void *to, size_t size, unsigned flags);
__attribute__((__needs_host__)) int getentropy(void *to, size_t size);

#endif
