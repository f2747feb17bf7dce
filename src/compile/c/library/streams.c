/* Reading, writing and seeking on any stream but the console's. Nothing is buffered. */
#include <fcntl.h>
#include <streams.h>
#include <unistd.h>

struct __stream __standard_streams[3] = {
    {.descriptor = STDIN_FILENO, .can_read = 1},
    {.descriptor = STDOUT_FILENO, .can_write = 1},
    {.descriptor = STDERR_FILENO, .can_write = 1},
};
int __has_methods;

#define HAS_METHODS(stream) (__has_methods && (stream)->methods)

static void note_failure(FILE *stream, int result) {
    stream->has_failed = 1;
    errno = -result;
}

static int read_some(FILE *stream, void *to, size_t size) {
    if (!stream->can_read) return -EBADF;
    if (HAS_METHODS(stream)) return stream->methods->read(stream, to, size);
    Opening *opening = __opening(stream->descriptor);
    return opening ? __read_opening(opening, to, size) : -EBADF;
}

/* Once it has met the end, a stream reads nothing until that is cleared. */
size_t __stream_read(FILE *stream, void *to, size_t size) {
    byte *bytes = to;
    size_t done = 0;
    if (!stream->orientation) stream->orientation = -1;
    while (done < size && stream->pushed.count)
        bytes[done++] = stream->pushed.bytes[--stream->pushed.count];
    while (done < size && !stream->has_ended) {
        int count = read_some(stream, bytes + done, size - done);
        if (count < 0) return note_failure(stream, count), done;
        stream->has_ended = !count;
        done += count;
    }
    return done;
}

static int write_some(FILE *stream, const void *from, size_t size) {
    if (!stream->can_write) return -EBADF;
    if (stream->pushed.count) __stream_seek(stream, 0, SEEK_CUR);
    if (HAS_METHODS(stream)) return stream->methods->write(stream, from, size);
    Opening *opening = __opening(stream->descriptor);
    return opening ? __write_opening(opening, from, size) : -EBADF;
}

size_t __stream_write(FILE *stream, const void *from, size_t size) {
    if (!stream->orientation) stream->orientation = -1;
    int count = write_some(stream, from, size);
    if (count != size) note_failure(stream, count < 0 ? count : -ENOSPC);
    return count < 0 ? 0 : count;
}

/* The opening, if a single byte can go straight to it. A stream's first byte never does. */
static Opening *short_cut(FILE *stream) {
    return stream->orientation && !stream->pushed.count && stream->descriptor >= 0
               ? __opening(stream->descriptor)
               : NULL;
}

int __stream_get(FILE *stream) {
    Opening *opening = stream->can_read && !stream->has_ended ? short_cut(stream) : NULL;
    if (opening && (opening->flags & O_ACCMODE) != O_WRONLY) {
        File *file = opening->file;
        if (file && opening->position < file->size) return file->bytes[opening->position++];
        if (HOSTED && opening->kind == BY_HANDLE && opening->handle > ERROR_HANDLE) {
            int c = __host_get(opening->handle);
            if (c >= 0) return c;
            *(c == EOF ? &stream->has_ended : &stream->has_failed) = 1;
            return EOF;
        }
    }
    byte c;
    return __stream_read(stream, &c, 1) ? c : EOF;
}

int __stream_put(FILE *stream, int c) {
    byte low = c;
    return __stream_write(stream, &low, 1) ? low : EOF;
}

int __stream_flush(FILE *stream) {
    if (stream->pushed.count) __stream_seek(stream, 0, SEEK_CUR);
    if (stream->descriptor < 0) return 0;
    Opening *opening = __opening(stream->descriptor);
    int result = opening ? __check_writes(opening) : 0;
    return result ? note_failure(stream, result), EOF : 0;
}

long __stream_seek(FILE *stream, long offset, int origin) {
    if (origin == SEEK_CUR) offset -= stream->pushed.count;
    long position = HAS_METHODS(stream) ? __checked(stream->methods->seek(stream, offset, origin))
                                        : lseek(stream->descriptor, offset, origin);
    if (position >= 0) stream->pushed.count = 0;
    return position;
}
