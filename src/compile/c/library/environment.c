/* The locale, and the variables that a host has been told to show. */
#include <host.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

char **__environment(void) {
    static char *none[1], **variables;
    if (variables) return variables;
    int count = __ask('l', 1, 0, 0);
    size_t size = __receive_word();
    variables = count ? malloc((count + 1) * sizeof *variables + size) : none;
    if (!variables) __builtin_fault("there is no memory for the environment");
    __receive_list(variables, count, size);
    return variables;
}

char *getenv(const char *name) {
    if (!HOSTED) return NULL;
    size_t length = strlen(name);
    for (char **next = __environment(); *next; next++)
        if (!strncmp(*next, name, length) && (*next)[length] == '=') return *next + length + 1;
    return NULL;
}

char *setlocale(int category, const char *name) {
    return !name || !*name || !strcmp(name, "C") || !strcmp(name, "POSIX") ? "C" : NULL;
}

struct lconv *localeconv(void) {
    enum { NONE = CHAR_MAX };
    static struct lconv conventions = {".", "", "", "", "", "", "", "", "", "", NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE};
    return &conventions;
}
