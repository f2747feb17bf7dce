/* How a program begins and ends. */
#include <internal.h>
#include <settings.h>
#include <stdlib.h>

extern int main();

void __start(void) {
    static char *arguments[] = {(char[]){"program"}, ARGUMENTS NULL, NULL};
    int count = sizeof arguments / sizeof *arguments - 2;
    __builtin_construct();
    exit(main(count, arguments, arguments + count + 1));
}

/* Only `atexit` sets this, so a program without it has no call through a pointer here. */
static void (*before_exit)(void);
static void (*handlers[32])(void);
static int handler_count;

static void run_handlers(void) {
    while (handler_count) handlers[--handler_count]();
}

int atexit(void (*handler)(void)) {
    if (handler_count == 32) return -1;
    handlers[handler_count++] = handler;
    before_exit = run_handlers;
    return 0;
}

void exit(int status) {
    if (before_exit) before_exit();
    __builtin_destruct();
    __builtin_exit(status);
}

void _Exit(int status) { __builtin_exit(status); }
void abort(void) { __builtin_fault("the program called abort"); }
