#ifndef _FCNTL_H
#define _FCNTL_H

#include <sys/stat.h>

#define O_RDONLY 0
#define O_WRONLY 01
#define O_RDWR 02
#define O_ACCMODE 03
#define O_CREAT 0100
#define O_EXCL 0200
#define O_TRUNC 01000
#define O_APPEND 02000

__attribute__((__opens__)) int open(const char *name, int flags, ...);
__attribute__((__opens__)) int creat(const char *name, mode_t mode);

#endif
