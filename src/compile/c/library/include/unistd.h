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
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE _SC_PAGESIZE
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84

extern char **environ;
extern char *optarg;
extern int optind, opterr, optopt;

int getopt(int count, char *const arguments[], const char *known);
__attribute__((__redirects__)) int close(int descriptor);
int unlink(const char *name);
int access(const char *name, int mode);
ssize_t read(int descriptor, void *to, size_t size);
ssize_t write(int descriptor, const void *from, size_t size);
ssize_t pread(int descriptor, void *to, size_t size, off_t offset);
ssize_t pwrite(int descriptor, const void *from, size_t size, off_t offset);
int fdatasync(int descriptor);
off_t lseek(int descriptor, off_t offset, int origin);
int ftruncate(int descriptor, off_t size);
int truncate(const char *name, off_t size);
int fsync(int descriptor);
int dup(int descriptor);
__attribute__((__redirects__)) int dup2(int descriptor, int other);
int rmdir(const char *name);
int chdir(const char *name);
char *getcwd(char *to, size_t size);
int isatty(int descriptor);
pid_t getpid(void);
long sysconf(int which);
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
char *getlogin(void);
int chown(const char *name, uid_t user, gid_t group);
int fchown(int descriptor, uid_t user, gid_t group);
__attribute__((__needs_host__)) unsigned sleep(unsigned seconds);
__attribute__((__needs_host__)) int usleep(useconds_t microseconds);
__attribute__((__needs_host__)) int pause(void);
__attribute__((__needs_host__)) unsigned alarm(unsigned seconds);
__attribute__((__needs_host__)) useconds_t ualarm(useconds_t first, useconds_t interval);
__attribute__((__needs_host__)) int getentropy(void *to, size_t size);
__attribute__((__noreturn__)) void _exit(int status);

/* The library lacks these. A call that `main` can reach is refused. */
pid_t fork(), vfork(), getppid(), setsid();
int pipe(), execl(), execle(), execlp(), execv(), execve(), execvp();

#endif
