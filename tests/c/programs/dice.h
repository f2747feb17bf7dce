/* Seeded choices, for the programs that generate their calls. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef ROUNDS
#define ROUNDS 1500
#endif
#define COUNT(array) (sizeof array / sizeof *array)
#define ONE_OF(type, ...) ((type[]){__VA_ARGS__}[below(sizeof (type[]){__VA_ARGS__} / sizeof(type))])
#define TEXT_OF(...) ONE_OF(const char *, __VA_ARGS__)
/* A call's result, and its cause if it has failed. */
#define SHOW(call) (errno = 0, show(#call, (long)(call)))

static unsigned below(unsigned limit) {
    static unsigned state = 1;
    state = state * 1103515245 + 12345;
    return (state >> 8) % limit;
}

static void show(const char *call, long result) {
    printf("%s = %ld %s\n", call, result, result < 0 ? strerror(errno) : "");
}

static void show_bytes(const void *bytes, int count) {
    for (int index = 0; index < count; index++) printf("%02x", ((const unsigned char *)bytes)[index]);
    putchar('\n');
}
