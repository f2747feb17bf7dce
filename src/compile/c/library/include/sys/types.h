#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H

#include <stddef.h>

typedef int ssize_t, pid_t, clockid_t;
typedef long off_t, time_t, clock_t, suseconds_t, blksize_t, blkcnt_t;
typedef unsigned mode_t, uid_t, gid_t, nlink_t, useconds_t, u_int, uint, u_int32_t;
typedef unsigned long ino_t, u_long, ulong;
typedef unsigned long long dev_t, u_int64_t;
typedef unsigned short u_short, ushort, u_int16_t;
typedef unsigned char u_char, u_int8_t;

/* glibc's headers bring these along, and programs have come to rely on it. */
typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long long int64_t;

#endif
