#ifndef _SYS_SHM_H
#define _SYS_SHM_H

#include <sys/ipc.h>

int shmget(), shmdt(), shmctl();
void *shmat();

#endif
