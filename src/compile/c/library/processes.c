/* A program is alone, also with a host: it can start no other, and its user has no name. */
#include <host.h>
#include <pwd.h>
#include <stdio.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

enum { TICKS_A_SECOND = 100 };

pid_t getpid(void) { return 1; }
/* Like `system`, this fails only when it is run: many programs have it for one rare command. */
FILE *popen(const char *command, const char *mode) { return errno = ENOSYS, NULL; }
int pclose(FILE *stream) { return errno = ECHILD, -1; }

uid_t getuid(void) { return USER; }
uid_t geteuid(void) { return USER; }
gid_t getgid(void) { return USER; }
gid_t getegid(void) { return USER; }
char *getlogin(void) { return errno = ENXIO, NULL; }
struct passwd *getpwuid(uid_t user) {
    return NULL;
}
struct passwd *getpwnam(const char *name) {
    return NULL;
}

long sysconf(int which) {
    switch (which) {
    case _SC_CLK_TCK: return TICKS_A_SECOND;
    case _SC_OPEN_MAX: return FOPEN_MAX;
    case _SC_PAGESIZE: return 4096;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN: return 1;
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
