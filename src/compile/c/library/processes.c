/* A program is alone, also with a host: it can start no other. */
#include <errno.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t getpid(void) { return 1; }
pid_t fork(void) { return errno = ENOSYS, -1; }
pid_t waitpid(pid_t child, int *status, int flags) { return errno = ECHILD, -1; }
pid_t wait(int *status) { return waitpid(-1, status, 0); }
int system(const char *command) { return command ? -1 : 0; }
