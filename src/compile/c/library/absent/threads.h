#ifndef _THREADS_H
#define _THREADS_H

#include <time.h>

typedef unsigned long thrd_t;
typedef int (*thrd_start_t)(void *), tss_t, once_flag;
typedef struct {
    int __unused;
} mtx_t, cnd_t;
enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout };
enum { mtx_plain, mtx_recursive, mtx_timed };

#define ONCE_FLAG_INIT 0

int thrd_create(), thrd_join(), thrd_detach(), thrd_sleep(), mtx_init(), mtx_lock(), mtx_trylock(),
    mtx_unlock(), cnd_init(), cnd_wait(), cnd_signal(), cnd_broadcast();
void thrd_exit(), thrd_yield(), mtx_destroy(), cnd_destroy(), call_once();

#endif
