/* The variables that a host has been told to show. */
#include <host.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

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

/* What the program has set or unset itself, the newest first. */
static struct Change { struct Change *older; char *value, name[]; } *changes;

static int change(const char *name, const char *value) {
    if (!*name || strchr(name, '=')) return errno = EINVAL, -1;
    struct Change *newest = malloc(sizeof *newest + strlen(name) + (value ? strlen(value) : 0) + 2);
    if (!newest) return -1;
    char *after_name = stpcpy(newest->name, name) + 1;
    newest->value = value ? strcpy(after_name, value) : NULL;
    newest->older = changes;
    changes = newest;
    return 0;
}

int setenv(const char *name, const char *value, int replaces) {
    return replaces || !getenv(name) ? change(name, value) : 0;
}

int unsetenv(const char *name) { return change(name, NULL); }

char *getenv(const char *name) {
    for (struct Change *next = changes; next; next = next->older)
        if (!strcmp(next->name, name)) return next->value;
    if (!HOSTED) return NULL;
    size_t length = strlen(name);
    for (char **next = __environment(); *next; next++)
        if (!strncmp(*next, name, length) && (*next)[length] == '=') return *next + length + 1;
    return NULL;
}
