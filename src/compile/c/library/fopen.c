/* Opening and closing streams, and moving within them. */
#include <fcntl.h>
#include <stdlib.h>
#include <streams.h>
#include <string.h>
#include <unistd.h>

enum { ANYONE_MAY_WRITE = 0666 };

int __flags_of(const char *mode) {
    if (*mode != 'r' && *mode != 'w' && *mode != 'a') return errno = EINVAL, -1;
    int flags = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    if (*mode != 'r') flags |= O_CREAT | (*mode == 'w' ? O_TRUNC : O_APPEND);
    return flags | (strchr(mode, 'x') ? O_EXCL : 0);
}

FILE *__set_up_stream(FILE *stream, int descriptor, int flags) {
    __has_files = 1;
    *stream = (FILE){.descriptor = descriptor};
    stream->can_read = (flags & O_ACCMODE) != O_WRONLY;
    stream->can_write = (flags & O_ACCMODE) != O_RDONLY;
    return stream;
}

/* A stream that only appends begins at the end, for `ftell`. */
static FILE *begin(FILE *stream, int descriptor, int flags) {
    int old_errno = errno;
    if (flags & O_APPEND && (flags & O_ACCMODE) == O_WRONLY) lseek(descriptor, 0, SEEK_END);
    errno = old_errno;
    return __set_up_stream(stream, descriptor, flags);
}

static FILE *open_stream(const char *path, int flags, mode_t mode) {
    FILE *stream = flags < 0 ? NULL : malloc(sizeof *stream);
    int descriptor = stream ? __checked(__open(path, flags, mode)) : -1;
    return descriptor < 0 ? free(stream), NULL : begin(stream, descriptor, flags);
}

FILE *fopen(const char *path, const char *mode) {
    return path ? open_stream(path, __flags_of(mode), ANYONE_MAY_WRITE) : (errno = EFAULT, NULL);
}

FILE *tmpfile(void) { return open_stream(NULL, O_CREAT | O_RDWR, S_IRUSR | S_IWUSR); }

FILE *fdopen(int descriptor, const char *mode) {
    int flags = __flags_of(mode);
    Opening *opening = flags < 0 ? NULL : __opening(descriptor);
    if (!opening) return NULL;
    int allowed = opening->flags & O_ACCMODE;
    if (allowed != O_RDWR && allowed != (flags & O_ACCMODE)) return errno = EINVAL, NULL;
    FILE *stream = malloc(sizeof *stream);
    if (!stream) return NULL;
    if (!(flags & ~opening->flags & O_APPEND)) return __set_up_stream(stream, descriptor, flags);
    __set_appending(opening, 1);
    return begin(stream, descriptor, flags);
}

/* The stream that stands behind the console's too. */
static FILE *whole(FILE *stream) {
    __has_files = 1;
    return opened(stream) ? opened(stream) : __standard_streams + CONSOLE_DESCRIPTOR(stream);
}

/* Leaves a stream that can do nothing. */
static int end(FILE *stream) {
    int result = 0;
    if (__has_methods && stream->methods) stream->methods->close(stream);
    else result = close(stream->descriptor);
    free(stream->pushed.bytes);
    *stream = (FILE){.descriptor = -1};
    return result;
}

int fclose(FILE *stream) {
    int result = end(whole(stream));
    if (whole(stream) == stream) free(stream);
    return result;
}

/* The stream keeps its descriptor's number, so that 1 is still the standard output. */
FILE *freopen(const char *path, const char *mode, FILE *stream) {
    FILE *old = whole(stream);
    int flags = __flags_of(mode), descriptor = old->descriptor;
    char own_path[] = "/dev/fd/000", *digit = own_path + sizeof own_path - 1;
    /* No mode changes anything for the console. */
    if (!path && !opened(stream)) return stream;
    for (int rest = descriptor; rest > 0; rest /= 10) *--digit += rest % 10;
    int fresh = flags < 0                 ? -EINVAL
                : !path && descriptor < 0 ? -EBADF
                                          : __open(path ? path : own_path, flags, ANYONE_MAY_WRITE);
    /* If the old descriptor was closed, the new one may have got its number. */
    if (fresh == descriptor) old->descriptor = -1;
    int old_errno = errno;
    end(old);
    errno = old_errno;
    if (__checked(fresh) < 0) return NULL;
    if (descriptor >= 0 && fresh != descriptor) {
        dup2(fresh, descriptor);
        close(fresh);
    }
    begin(old, descriptor < 0 ? fresh : descriptor, flags);
    return stream;
}

int fileno(FILE *stream) {
    if (!opened(stream)) return CONSOLE_DESCRIPTOR(stream);
    return opened(stream)->descriptor < 0 ? errno = EBADF, -1 : opened(stream)->descriptor;
}

long ftell(FILE *stream) {
    if (!(stream = opened(stream))) return errno = ESPIPE, -1;
    size_t pushed = stream->pushed.count;
    stream->pushed.count = 0;
    long position = __stream_seek(stream, 0, SEEK_CUR);
    stream->pushed.count = pushed;
    return position < 0 ? -1 : position - pushed;
}

int fseek(FILE *stream, long offset, int origin) {
    if (!(stream = opened(stream))) return errno = ESPIPE, -1;
    if (__stream_seek(stream, offset, origin) < 0) return -1;
    stream->has_ended = 0;
    return 0;
}

void rewind(FILE *stream) {
    fseek(stream, 0, SEEK_SET);
    clearerr(stream);
}

int fgetpos(FILE *stream, fpos_t *position) {
    return (position->__offset = ftell(stream)) < 0 ? -1 : 0;
}
int fsetpos(FILE *stream, const fpos_t *position) {
    return fseek(stream, position->__offset, SEEK_SET);
}

int vdprintf(int descriptor, const char *format, va_list arguments) {
    if (is_console(descriptor)) return vfprintf((FILE *)(descriptor + 1), format, arguments);
    if (!__has_files) return errno = EBADF, -1;
    FILE stream = {.descriptor = descriptor, .can_write = 1};
    int length = vfprintf(&stream, format, arguments);
    return fflush(&stream) ? -1 : length;
}

int dprintf(int descriptor, const char *format, ...) {
    return vdprintf(descriptor, format, __builtin_unnamed);
}
