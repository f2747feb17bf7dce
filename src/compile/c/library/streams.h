/* Streams: the console's three, and those on a descriptor or on the program's own memory. */
#include <files.h>

/* How a stream without a descriptor works. They give an `errno` as a result below 0. */
typedef struct {
    int (*read)(FILE *stream, void *to, size_t size);
    int (*write)(FILE *stream, const void *from, size_t size);
    long (*seek)(FILE *stream, long offset, int origin);
    void (*close)(FILE *stream);
} Methods;

struct __stream {
    Pile pushed;
    /* It is -1 for one that is closed, or that has methods. */
    int descriptor;
    const Methods *methods;
    byte can_read, can_write, has_ended, has_failed;
    /* As `fwide` gives it. */
    signed char orientation;
};

/* `stdin`, `stdout` and `stderr` are the numbers 1 to 3, and stand for these. */
extern struct __stream __standard_streams[3];
/* Only a memory stream sets this, so other programs make no call through a pointer. */
extern int __has_methods;

#define CONSOLE_DESCRIPTOR(stream) ((int)(stream)-1)

/* NULL for the console. */
static inline FILE *opened(FILE *stream) {
    if (!__has_files) return NULL;
    unsigned number = CONSOLE_DESCRIPTOR(stream);
    if (number < 3) return __moved_descriptors >> number & 1 ? __standard_streams + number : NULL;
    if (!stream) __builtin_fault("a null stream was used; did `fopen` fail?");
    return stream;
}

/* The flags of `open` that a mode stands for, or -1 with `errno` set. */
int __flags_of(const char *mode);
/* Makes it a fresh stream that can do what the flags allow. */
FILE *__set_up_stream(FILE *stream, int descriptor, int flags);

/* These take only what `opened` has given. */
size_t __stream_read(FILE *stream, void *to, size_t size);
size_t __stream_write(FILE *stream, const void *from, size_t size);
int __stream_get(FILE *stream);
int __stream_put(FILE *stream, int c);
int __stream_flush(FILE *stream);
/* Gives the new position. */
long __stream_seek(FILE *stream, long offset, int origin);
