/* Streams, and the files behind them: in memory, or the host's. */
#include <host.h>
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
    /* It has one of these two, unless it is closed or is the console. */
    File *file;
    /* One more than the host's handle. */
    int link;
    size_t position;
    byte can_read, can_write, appends, has_ended, has_failed;
    byte pushed_count, pushed[2];
};

#define IS_LINKED(stream) (HOSTED && (stream)->link)
#define IS_OPEN(stream) ((stream)->file || IS_LINKED(stream))
#define HANDLE(stream) ((stream)->link - 1)
/* For the console. */
#define OUTPUT_HANDLE_OF(stream) ((stream) == stderr ? ERROR_HANDLE : OUTPUT_HANDLE)

/* The names that `tmpnam` makes begin so, and never reach a disk. */
#define TEMPORARY "/tmp/kao-file"

/* By descriptor. `stdin`, `stdout` and `stderr` are the numbers 1 to 3, and stand for the first three. */
extern struct __stream __streams[FOPEN_MAX];
/* Only opening a file sets this, so a program that never does links none of their code. */
extern int __has_files;
/* Likewise only `dup` sets this. */
extern int __has_duplicates;

/* NULL for the console. */
static inline FILE *opened(FILE *stream) {
    if (!__has_files) return NULL;
    unsigned number = (unsigned)stream - 1;
    if (number < 3) return IS_OPEN(__streams + number) ? __streams + number : NULL;
    if (!stream) __builtin_fault("a null stream was used; did `fopen` fail?");
    return stream;
}

File *__find_file(const char *name);
/* With the flags of `open`, and as this stream unless that is NULL. A file without a name is temporary. */
FILE *__open(const char *name, int flags, FILE *stream);
/* These two give EOF if a write to the host's file has failed. */
int __close(FILE *stream);
int __check_writes(FILE *stream);
size_t __file_read(FILE *stream, void *to, size_t size);
size_t __file_write(FILE *stream, const void *from, size_t size);
int __file_resize(FILE *stream, size_t size);
int __file_get(FILE *stream);
int __file_put(FILE *stream, int c);
