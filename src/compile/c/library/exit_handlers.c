/* What a program has asked to be called at its end. */
#include <internal.h>
#include <stdlib.h>

/* So many need no heap. The standard promises them. */
enum { FIXED_HANDLERS = 32 };

typedef struct Handler {
    struct Handler *earlier;
    /* One that takes no arguments does not notice them. */
    void (*function)();
    void *argument;
} Handler;

typedef struct {
    Handler *latest, fixed[FIXED_HANDLERS];
    int count;
} Handlers;

static Handlers for_exit, for_quick_exit;

static int add(Handlers *handlers, void (*function)(), void *argument) {
    int is_fixed = handlers->count < FIXED_HANDLERS;
    Handler *added = is_fixed ? handlers->fixed + handlers->count++ : malloc(sizeof *added);
    if (!added) return -1;
    *added = (Handler){handlers->latest, function, argument};
    handlers->latest = added;
    return 0;
}

/* A handler may add others. */
static void run(Handlers *handlers, int status) {
    for (Handler *next; (next = handlers->latest);) {
        handlers->latest = next->earlier;
        next->function(status, next->argument);
    }
}

static void run_for_exit(int status) { run(&for_exit, status); }

int on_exit(void (*handler)(int status, void *argument), void *argument) {
    __before_exit = run_for_exit;
    return add(&for_exit, handler, argument);
}

int atexit(void (*handler)(void)) { return on_exit((void (*)())handler, NULL); }
int at_quick_exit(void (*handler)(void)) { return add(&for_quick_exit, handler, NULL); }
void quick_exit(int status) { run(&for_quick_exit, status), _Exit(status); }
