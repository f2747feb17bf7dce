/* A program is alone, also with a host: it can start no other, and its user has no name. */
#include <host.h>
#include <pwd.h>
#include <stdio.h>
#include <sys/times.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { TICKS_A_SECOND = 100 };

static int refuse(void) { return errno = ENOSYS, -1; }

pid_t getpid(void) { return 1; }
pid_t fork(void) { return refuse(); }
int pipe(int ends[2]) { return refuse(); }
int execv(const char *name, char *const arguments[]) { return refuse(); }
int execvp(const char *name, char *const arguments[]) { return refuse(); }
int execl(const char *name, const char *argument, ...) { return refuse(); }
int execlp(const char *name, const char *argument, ...) { return refuse(); }
FILE *popen(const char *command, const char *mode) { return refuse(), NULL; }
int pclose(FILE *stream) { return wait(NULL); }
pid_t waitpid(pid_t child, int *status, int flags) { return errno = ECHILD, -1; }
pid_t wait(int *status) { return waitpid(-1, status, 0); }

uid_t getuid(void) { return USER; }
uid_t geteuid(void) { return USER; }
gid_t getgid(void) { return USER; }
gid_t getegid(void) { return USER; }
char *getlogin(void) { return errno = ENXIO, NULL; }
struct passwd *getpwuid(uid_t user) { return NULL; }
struct passwd *getpwnam(const char *name) { return NULL; }

long sysconf(int which) {
    switch (which) {
    case _SC_CLK_TCK: return TICKS_A_SECOND;
    case _SC_OPEN_MAX: return FOPEN_MAX;
    case _SC_PAGESIZE: return 4096;
    case _SC_NPROCESSORS_CONF: case _SC_NPROCESSORS_ONLN: return 1;
    default: return errno = EINVAL, -1;
    }
}

static clock_t ticks(clockid_t clock) {
    struct timespec now;
    if (clock_gettime(clock, &now)) return -1;
    return now.tv_sec * TICKS_A_SECOND + now.tv_nsec / (1000000000 / TICKS_A_SECOND);
}

clock_t times(struct tms *spent) {
    if (spent) *spent = (struct tms){ticks(CLOCK_PROCESS_CPUTIME_ID)};
    return ticks(CLOCK_MONOTONIC);
}
