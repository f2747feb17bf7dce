/* How a program begins and ends. */
#include <host.h>
#include <stdlib.h>

extern int main();

static char *fixed[] = {(char[]){"program"}, ARGUMENTS NULL, NULL};
#define FIXED_COUNT (sizeof fixed / sizeof *fixed - 2)

/* The arguments that a translation has fixed serve only if the host has none. */
static void run_with_arguments(void) {
    int given = __ask('l', 0, 0, 0);
    size_t size = __receive_word();
    char **arguments = fixed;
    if (given) {
        arguments = alloca((given + 2) * sizeof *arguments + size);
        arguments[0] = fixed[0];
        __receive_list(arguments + 1, given, size);
    }
    char **variables = __builtin_parameter_count(main) > 2 ? __environment() : NULL;
    __builtin_construct();
    exit(main(given ? given + 1 : FIXED_COUNT, arguments, variables));
}

void __start(void) {
    if (HOSTED) __greet();
    if (__builtin_mentions("environ")) __environment();
    if (HOSTED && __builtin_parameter_count(main)) return run_with_arguments();
    __builtin_construct();
    exit(main(FIXED_COUNT, fixed, fixed + FIXED_COUNT + 1));
}

Hook __before_exit;
Hook __on_abort;

void exit(int status) {
    if (__before_exit) __before_exit(status);
    __builtin_destruct();
    _Exit(status);
}

void _Exit(int status) {
    if (HOSTED) BEGIN_NOTICE('X'), __send(status), END_NOTICE();
    __builtin_exit(status);
}

void __before_abort(void) {
    if (__on_abort) __on_abort();
}

void _exit(int status) { _Exit(status); }
void unreachable(void) { __builtin_fault("the program reached `unreachable`"); }
void abort(void) { __before_abort(), __builtin_fault("the program called abort"); }
