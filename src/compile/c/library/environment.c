/* The variables that a host has been told to show, and those that the program has set. */
#include <host.h>
#include <stdlib.h>
#include <string.h>

/* It is null until the variables are first needed. */
char **environ;
static char *none[1];

static void ask_host(void) {
    int count = __ask('l', 1, 0, 0);
    size_t size = __receive_word();
    if (count) environ = malloc((count + 1) * sizeof *environ + size);
    if (!environ) __builtin_fault("there is no memory for the environment");
    __receive_list(environ, count, size);
}

char **__environment(void) {
    static int has_begun;
    if (!has_begun) {
        has_begun = 1;
        environ = none;
        if (HOSTED) ask_host();
    }
    return environ ? environ : none;
}

/* Where the variable is in the list, or else the list's end. */
static char **find(char **list, const char *name, size_t length) {
    while (*list && (strncmp(*list, name, length) || (*list)[length] != '=')) list++;
    return list;
}

char *getenv(const char *name) {
    if (!HOSTED && !environ) return NULL;
    char *entry = *find(__environment(), name, strlen(name));
    return entry ? entry + strlen(name) + 1 : NULL;
}

static int is_name(const char *name) {
    return (name && *name && !strchr(name, '=')) || (errno = EINVAL, 0);
}

int unsetenv(const char *name) {
    if (!is_name(name)) return -1;
    for (char **place; *(place = find(__environment(), name, strlen(name)));)
        for (; *place; place++) place[0] = place[1];
    return 0;
}

int putenv(char *entry) {
    /* The program may have put a list of its own in the place of this one. */
    static char **grown;
    if (!strchr(entry, '=')) return unsetenv(entry);
    char **list = __environment(), **place = find(list, entry, strcspn(entry, "="));
    if (*place) return *place = entry, 0;
    size_t count = place - list;
    char **longer = malloc((count + 2) * sizeof *list);
    if (!longer) return -1;
    memcpy(longer, list, count * sizeof *list);
    longer[count] = entry;
    longer[count + 1] = NULL;
    if (list == grown) free(grown);
    environ = grown = longer;
    return 0;
}

/* The old value stays in memory, since the program may still point to it. */
int setenv(const char *name, const char *value, int replaces) {
    if (!is_name(name)) return -1;
    const char *old = getenv(name);
    if (old && (!replaces || !strcmp(old, value))) return 0;
    char *entry = malloc(strlen(name) + strlen(value) + sizeof "=");
    if (!entry) return -1;
    strcpy(stpcpy(stpcpy(entry, name), "="), value);
    return putenv(entry);
}

int clearenv(void) {
    __environment();
    environ = NULL;
    return 0;
}
