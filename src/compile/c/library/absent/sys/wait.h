#ifndef _SYS_WAIT_H
#define _SYS_WAIT_H

#include <signal.h>
#include <sys/types.h>

#define WNOHANG 1
#define WUNTRACED 2
#define WEXITSTATUS(status) ((status) >> 8 & 255)
#define WTERMSIG(status) ((status)&127)
#define WSTOPSIG WEXITSTATUS
#define WIFSTOPPED(status) (((status)&255) == 127)
#define WIFEXITED(status) (WTERMSIG(status) == 0)
#define WIFSIGNALED(status) (WTERMSIG(status) - 1u < 126)

pid_t wait(int *status);
pid_t waitpid(pid_t child, int *status, int flags);

#endif
