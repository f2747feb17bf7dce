/* Opening and closing streams, and moving within them. */
#include <fcntl.h>
#include <stdlib.h>
#include <streams.h>
#include <string.h>

static FILE *open_as(const char *name, const char *mode, FILE *stream) {
    int flags = *mode == 'r' ? 0 : O_CREAT | (*mode == 'w' ? O_TRUNC : O_APPEND);
    if (*mode != 'r' && *mode != 'w' && *mode != 'a') return errno = EINVAL, NULL;
    if (!name) return errno = EFAULT, NULL;
    flags |= strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    return __open(name, flags | (strchr(mode, 'x') ? O_EXCL : 0), stream);
}

FILE *fopen(const char *name, const char *mode) { return open_as(name, mode, NULL); }
FILE *tmpfile(void) { return __open(NULL, O_CREAT | O_RDWR, NULL); }

/* Without a name it would only change the mode, and no mode changes anything here. */
FILE *freopen(const char *name, const char *mode, FILE *stream) {
    if (!name) return stream;
    FILE *place = __streams + fileno(stream);
    __close(place);
    return open_as(name, mode, place) ? stream : NULL;
}

int fclose(FILE *stream) {
    return (stream = opened(stream)) ? __close(stream) : 0;
}

int fileno(FILE *stream) { return opened(stream) ? opened(stream) - __streams : (int)stream - 1; }

char *tmpnam(char *name) {
    static char own[L_tmpnam];
    static int count;
    sprintf(name = name ? name : own, TEMPORARY "%d", count++);
    return name;
}

int mkstemp(char *name) {
    static unsigned count;
    size_t length = strlen(name);
    if (length < 6 || strcmp(name + length - 6, "XXXXXX")) return errno = EINVAL, -1;
    for (;;) {
        for (unsigned place = 1, rest = count++; place <= 6; place++, rest /= 26)
            name[length - place] = 'a' + rest % 26;
        int descriptor = open(name, O_RDWR | O_CREAT | O_EXCL);
        if (descriptor >= 0 || errno != EEXIST) return descriptor;
    }
}

long ftell(FILE *stream) {
    if (!(stream = opened(stream))) return errno = ESPIPE, -1;
    if (IS_LINKED(stream)) {
        int position = __checked(__ask('j', HANDLE(stream), 0, SEEK_CUR));
        return position < 0 ? -1 : position - stream->pushed_count;
    }
    return stream->position - stream->pushed_count;
}

int fseek(FILE *stream, long offset, int origin) {
    if (!(stream = opened(stream))) return errno = ESPIPE, -1;
    if (!IS_OPEN(stream)) return errno = EBADF, -1;
    if (IS_LINKED(stream)) {
        if (origin == SEEK_CUR) offset -= stream->pushed_count;
        if (__checked(__ask('j', HANDLE(stream), offset, origin)) < 0) return -1;
    } else {
        offset += origin == SEEK_CUR ? ftell(stream) : origin == SEEK_END ? stream->file->size : 0;
        if (offset < 0 || (unsigned)origin > SEEK_END) return errno = EINVAL, -1;
        stream->position = offset;
    }
    stream->pushed_count = stream->has_ended = 0;
    return 0;
}

void rewind(FILE *stream) { fseek(stream, 0, SEEK_SET), clearerr(stream); }
int fgetpos(FILE *stream, fpos_t *position) { return (position->__offset = ftell(stream)) < 0 ? -1 : 0; }
int fsetpos(FILE *stream, const fpos_t *position) { return fseek(stream, position->__offset, SEEK_SET); }
