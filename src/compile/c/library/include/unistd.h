#ifndef _UNISTD_H
#define _UNISTD_H

#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4

extern char *optarg;
extern int optind, opterr, optopt;

int getopt(int count, char *const arguments[], const char *known);
int close(int descriptor);
int unlink(const char *name);
int access(const char *name, int mode);
ssize_t read(int descriptor, void *to, size_t size);
ssize_t write(int descriptor, const void *from, size_t size);
off_t lseek(int descriptor, off_t offset, int origin);
char *getcwd(char *to, size_t size);
int isatty(int descriptor);
pid_t getpid(void);
pid_t fork(void);
unsigned sleep(unsigned seconds);
int usleep(useconds_t microseconds);
__attribute__((__noreturn__)) void _exit(int status);

#endif
