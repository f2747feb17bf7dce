#ifndef _PTHREAD_H
#define _PTHREAD_H

#include <sched.h>
#include <time.h>

typedef unsigned long pthread_t;
typedef int pthread_key_t, pthread_once_t, pthread_spinlock_t;
typedef struct {
    int __unused;
} pthread_attr_t, pthread_barrier_t, pthread_cond_t, pthread_condattr_t, pthread_mutex_t,
    pthread_mutexattr_t, pthread_rwlock_t;

#define PTHREAD_COND_INITIALIZER \
    { 0 }
#define PTHREAD_MUTEX_INITIALIZER \
    { 0 }
#define PTHREAD_RWLOCK_INITIALIZER \
    { 0 }
#define PTHREAD_ONCE_INIT 0
#define PTHREAD_CREATE_JOINABLE 0
#define PTHREAD_CREATE_DETACHED 1
#define PTHREAD_MUTEX_NORMAL 0
#define PTHREAD_MUTEX_RECURSIVE 1

int pthread_create(), pthread_join(), pthread_detach(), pthread_cancel(), pthread_equal(),
    pthread_once(), pthread_attr_init(), pthread_attr_destroy(), pthread_attr_setdetachstate(),
    pthread_attr_setstacksize(), pthread_mutex_init(), pthread_mutex_destroy(),
    pthread_mutex_lock(), pthread_mutex_trylock(), pthread_mutex_unlock(), pthread_mutexattr_init(),
    pthread_mutexattr_settype(), pthread_mutexattr_destroy(), pthread_cond_init(),
    pthread_cond_destroy(), pthread_cond_wait(), pthread_cond_timedwait(), pthread_cond_signal(),
    pthread_cond_broadcast(), pthread_rwlock_init(), pthread_rwlock_destroy(),
    pthread_rwlock_rdlock(), pthread_rwlock_wrlock(), pthread_rwlock_unlock(),
    pthread_barrier_init(), pthread_barrier_destroy(), pthread_barrier_wait(), pthread_key_create(),
    pthread_setspecific();
void pthread_exit(), *pthread_getspecific();
pthread_t pthread_self();

#endif
