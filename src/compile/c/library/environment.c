/* Locales, signals and the environment, of which a tape has the least that C allows. */
#include <internal.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

char *getenv(const char *name) { return NULL; }
int system(const char *command) { return command ? -1 : 0; }

char *setlocale(int category, const char *name) {
    return !name || !*name || !strcmp(name, "C") || !strcmp(name, "POSIX") ? "C" : NULL;
}

struct lconv *localeconv(void) {
    enum { NONE = CHAR_MAX };
    static struct lconv conventions = {".", "", "", "", "", "", "", "", "", "", NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE};
    return &conventions;
}

/* A signal comes only from `raise`. */
static sighandler_t handlers[NSIG];

sighandler_t signal(int number, sighandler_t handler) {
    if (number < 1 || number >= NSIG || number == SIGKILL) return errno = EINVAL, SIG_ERR;
    sighandler_t old = handlers[number];
    handlers[number] = handler;
    return old;
}

int raise(int number) {
    if ((unsigned)number >= NSIG) return errno = EINVAL, -1;
    if (!number || handlers[number] == SIG_IGN) return 0;
    if (handlers[number] == SIG_DFL) __builtin_fault("the program raised a signal that it does not handle");
    handlers[number](number);
    return 0;
}
