#ifndef _SEMAPHORE_H
#define _SEMAPHORE_H

typedef struct {
    int __unused;
} sem_t;

int sem_init(), sem_destroy(), sem_wait(), sem_trywait(), sem_post(), sem_getvalue(), sem_close(),
    sem_unlink();
sem_t *sem_open();

#endif
