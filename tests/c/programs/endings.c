/* Handlers for signals and for the end, and the environment. */
#include "dice.h"
#include <assert.h>
#include <setjmp.h>
#include <signal.h>

extern char **environ;
static sigjmp_buf back;
static int calls;

static void leave(int number) { siglongjmp(back, number); }
static void note(int number) { printf("noted %d\n", number); }
static void count(void) { calls++; }
static void last(void) { printf("%d calls\n", calls); }
static void adds_more(void) { atexit(last); }
static void with_status(int status, void *text) { printf("%s %d\n", (char *)text, status); }

static void signals(void) {
    sigset_t all, old;
    sigfillset(&all);
    signal(SIGABRT, leave);
    signal(SIGUSR1, leave);
    for (int round = 0; round < 2; round++) {
        if (!sigsetjmp(back, 1)) raise(SIGUSR1), puts("blocked");
        if (!sigsetjmp(back, 1)) assert(!"true");
        if (!sigsetjmp(back, 1)) sigprocmask(SIG_BLOCK, &all, NULL), abort();
    }
    signal(SIGUSR1, note);
    signal(SIGUSR2, note);
    sigprocmask(SIG_BLOCK, &all, &old);
    raise(SIGUSR1), raise(SIGUSR2), raise(SIGUSR2), raise(SIGCHLD);
    signal(SIGUSR1, SIG_IGN);
    signal(SIGUSR1, note);
    SHOW(sigprocmask(SIG_SETMASK, &old, NULL));
    SHOW(raise(SIGWINCH));
    SHOW(raise(99));
    SHOW(signal(SIGKILL, note));
}

static void variables(void) {
    clearenv();
    for (int round = 0; round < ROUNDS / 10; round++) {
        const char *name = TEXT_OF("A", "AB", "B", "", "C=");
        switch (below(5)) {
        case 0: SHOW(unsetenv(name)); break;
        case 1: SHOW(putenv(ONE_OF(char *, "A=put", "D=", "B"))); break;
        case 2: puts(getenv(name) ? getenv(name) : "unset"); break;
        default: SHOW(setenv(name, round % 2 ? "odd" : "e=ven", round % 3));
        }
        for (char **next = environ; next && *next; next++) printf("%s ", *next);
    }
}

int main(void) {
    signals();
    variables();
    on_exit(with_status, "status");
    atexit(adds_more);
    for (int round = 0; round < 100; round++) atexit(count);
    at_quick_exit(last);
    return 3;
}
