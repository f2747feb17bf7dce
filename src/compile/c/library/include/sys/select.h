#ifndef _SYS_SELECT_H
#define _SYS_SELECT_H

#include <time.h>

#define FD_SETSIZE 256

struct timeval {
    time_t tv_sec;
    suseconds_t tv_usec;
};
/* It has room only for the descriptors that a program can have. */
typedef struct {
    unsigned __bits[8];
} fd_set;

#define __FD_WORD(descriptor, set) (set)->__bits[(descriptor) >> 5 & 7]
#define FD_ZERO(set) ((void)(*(set) = (fd_set){0}))
#define FD_SET(descriptor, set) ((void)(__FD_WORD(descriptor, set) |= 1u << ((descriptor)&31)))
#define FD_CLR(descriptor, set) ((void)(__FD_WORD(descriptor, set) &= ~(1u << ((descriptor)&31))))
#define FD_ISSET(descriptor, set) ((int)(__FD_WORD(descriptor, set) >> ((descriptor)&31) & 1))

__attribute__((__needs_host__)) int select(int count, fd_set *reading, fd_set *writing,
                                           fd_set *failing, struct timeval *limit);

#endif
