#ifndef _TIME_H
#define _TIME_H

#include <stddef.h>

typedef long time_t, clock_t;

#define CLOCKS_PER_SEC 1000000L

/* The tape has no clock, so both give -1. */
time_t time(time_t *result);
clock_t clock(void);

#endif
