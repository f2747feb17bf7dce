/* Streams, and the files in memory behind them. */
#include <internal.h>
#include <stdio.h>

typedef struct File {
    char *name;
    byte *bytes;
    /* An embedded file has no room of its own until it is written. */
    size_t size, room;
    /* Its name and each open stream count as one. */
    int users;
    struct File *next;
} File;

struct __stream {
    /* NULL if it is closed, or is the console. */
    File *file;
    size_t position;
    byte can_read, can_write, appends, has_ended, has_failed;
    byte pushed_count, pushed[2];
};

/* By descriptor. `stdin`, `stdout` and `stderr` are the numbers 1 to 3, and stand for the first three. */
extern struct __stream __streams[FOPEN_MAX];
/* Only opening a file sets this, so a program that never does links none of their code. */
extern int __has_files;

/* NULL for the console. */
static inline FILE *in_memory(FILE *stream) {
    if (!__has_files) return NULL;
    if ((unsigned)stream - 1 < 3) return __streams[(unsigned)stream - 1].file ? __streams + ((unsigned)stream - 1) : NULL;
    if (!stream) __builtin_fault("a null stream was used; did `fopen` fail?");
    return stream;
}

File *__find_file(const char *name);
/* With the flags of `open`, and as this stream unless that is NULL. A file without a name is temporary. */
FILE *__open(const char *name, int flags, FILE *stream);
void __close(FILE *stream);
size_t __file_read(FILE *stream, void *to, size_t size);
size_t __file_write(FILE *stream, const void *from, size_t size);
int __file_get(FILE *stream);
int __file_put(FILE *stream, int c);
