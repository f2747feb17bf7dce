/* Descriptors: reading, writing, seeking, duplicating and closing. */
#include <fcntl.h>
#include <files.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A host tells of a failed write only when it is asked, which it is after so many bytes. */
enum { MOST_UNCHECKED = 1 << 16 };

int __has_files;
int __moved_descriptors;

/* Each has a user too many, since it did not come from `malloc`. */
static Opening consoles[] = {
    {BY_HANDLE, INPUT_HANDLE, O_RDWR, 2},
    {BY_HANDLE, OUTPUT_HANDLE, O_RDWR, 2},
    {BY_HANDLE, ERROR_HANDLE, O_RDWR, 2},
};
static Opening *openings[FOPEN_MAX] = {consoles, consoles + 1, consoles + 2};

Opening *__opening(int descriptor) {
    Opening *opening = NULL;
    if (is_console(descriptor)) opening = consoles + descriptor;
    else if (__has_files && (unsigned)descriptor < FOPEN_MAX) opening = openings[descriptor];
    if (!opening) errno = EBADF;
    return opening;
}

int __handle_of(int descriptor) {
    if (is_console(descriptor)) return descriptor;
    Opening *opening = __has_files ? __opening(descriptor) : (errno = EBADF, NULL);
    return !opening ? FAILED : opening->kind == BY_HANDLE ? opening->handle : -1;
}

int __free_descriptor(int least) {
    for (int descriptor = least; descriptor < FOPEN_MAX; descriptor++)
        if (!openings[descriptor]) return descriptor;
    return -EMFILE;
}

static int is_on_host(const Opening *opening) { return HOSTED && opening->kind == BY_HANDLE; }

int __check_writes(Opening *opening) {
    if (!is_on_host(opening) || !opening->unchecked) return 0;
    opening->unchecked = 0;
    return __ask('y', opening->handle, 0, 0);
}

static int release(Opening *opening) {
    if (--opening->users) return __check_writes(opening);
    int result = is_on_host(opening) ? __ask('c', opening->handle, 0, 0) : 0;
    if (opening->file) __release_file(opening->file);
    free(opening);
    return result;
}

int __set_descriptor(int descriptor, Opening *opening) {
    Opening *old = openings[descriptor];
    __has_files = 1;
    if (descriptor <= STDERR_FILENO) __moved_descriptors |= 1 << descriptor;
    if (opening) opening->users++;
    openings[descriptor] = opening;
    return old ? release(old) : 0;
}

int close(int descriptor) {
    return __opening(descriptor) ? __checked(__set_descriptor(descriptor, NULL)) : -1;
}

int dup2(int descriptor, int other) {
    Opening *opening = __opening(descriptor);
    if (!opening || (unsigned)other >= FOPEN_MAX) return errno = EBADF, -1;
    if (descriptor != other) __set_descriptor(other, opening);
    return other;
}

static int duplicate(int descriptor, int least) {
    int other = (unsigned)least < FOPEN_MAX ? __free_descriptor(least) : -EINVAL;
    return __checked(other) < 0 ? -1 : dup2(descriptor, other);
}

int dup(int descriptor) { return duplicate(descriptor, 0); }

/* A terminal can be read and written by any of its descriptors, and a pipe cannot. */
static int has_terminal(int handle) { return HOSTED && __ask('i', handle, 0, 0) >= 0; }

/* Without a host the console gives a line at a time, as a terminal does, so that a prompt can be
   answered. */
static int read_handle(int handle, byte *to, size_t size) {
    if (handle == OUTPUT_HANDLE || handle == ERROR_HANDLE) {
        if (!has_terminal(handle)) return -EBADF;
        handle = INPUT_HANDLE;
    }
    if (HOSTED) {
        int count = __host_read(handle, to, size);
        return count < 0 ? -errno : count;
    }
    size_t done = 0;
    for (int c = 0; done < size && c != '\n' && (c = __console_get()) != EOF;) to[done++] = c;
    return done;
}

static int write_handle(int handle, const byte *from, size_t size) {
    if (handle == INPUT_HANDLE) {
        if (!has_terminal(handle)) return -EBADF;
        handle = OUTPUT_HANDLE;
    }
    if (HOSTED) __host_write(handle, from, size);
    else
        for (size_t left = size; left; left--) __builtin_put(*from++);
    return size;
}

int __read_opening(Opening *opening, void *to, size_t size) {
    File *file = opening->file;
    if ((opening->flags & O_ACCMODE) == O_WRONLY) return -EBADF;
    if (opening->kind == BY_HANDLE) return read_handle(opening->handle, to, size);
    if (opening->kind == NULL_DEVICE) return 0;
    if (!file) return memset(to, 0, size), size;
    if (S_ISDIR(file->mode)) return -EISDIR;
    size_t left = opening->position < file->size ? file->size - opening->position : 0;
    if (size > left) size = left;
    memcpy(to, file->bytes + opening->position, size);
    opening->position += size;
    return size;
}

int __write_opening(Opening *opening, const void *from, size_t size) {
    if ((opening->flags & O_ACCMODE) == O_RDONLY) return -EBADF;
    if (opening->kind == BY_HANDLE) {
        if (HOSTED && opening->is_off_end) __ask('j', opening->handle, 0, SEEK_END);
        opening->is_off_end = 0;
        int count = write_handle(opening->handle, from, size);
        int failure = (opening->unchecked += size) > MOST_UNCHECKED ? __check_writes(opening) : 0;
        return failure ? failure : count;
    }
    if (!opening->file) return opening->kind == FULL_DEVICE ? -ENOSPC : size;
    if (!size) return 0;
    if (opening->flags & O_APPEND) opening->position = opening->file->size;
    int count = __write_file(opening->file, opening->position, from, size);
    if (count > 0) opening->position += count;
    return count;
}

ssize_t read(int descriptor, void *to, size_t size) {
    if (is_console(descriptor)) return __checked(read_handle(descriptor, to, size));
    Opening *opening = __opening(descriptor);
    return __has_files && opening ? __checked(__read_opening(opening, to, size)) : -1;
}

ssize_t write(int descriptor, const void *from, size_t size) {
    if (is_console(descriptor)) {
        int count = __checked(write_handle(descriptor, from, size));
        __pass_output_on();
        return count;
    }
    Opening *opening = __opening(descriptor);
    if (!__has_files || !opening) return -1;
    int count = __checked(__write_opening(opening, from, size));
    return __checked(__check_writes(opening)) ? -1 : count;
}

off_t lseek(int descriptor, off_t offset, int origin) {
    Opening *opening = __opening(descriptor);
    if (!opening) return -1;
    if (!__has_files || (!HOSTED && opening->kind == BY_HANDLE)) return errno = ESPIPE, -1;
    if (opening->kind == BY_HANDLE) {
        opening->is_off_end = !!(opening->flags & O_APPEND);
        return __checked(__ask('j', opening->handle, offset, origin));
    }
    if (!opening->file) return 0;
    offset += origin == SEEK_CUR ? opening->position : origin == SEEK_END ? opening->file->size : 0;
    if (offset < 0 || (unsigned)origin > SEEK_END) return errno = EINVAL, -1;
    return opening->position = offset;
}

/* Says where it was, or -1. */
static off_t go_aside(int descriptor, off_t offset) {
    off_t here = lseek(descriptor, 0, SEEK_CUR);
    return here < 0 || lseek(descriptor, offset, SEEK_SET) < 0 ? -1 : here;
}

ssize_t pread(int descriptor, void *to, size_t size, off_t offset) {
    off_t here = go_aside(descriptor, offset);
    if (here < 0) return -1;
    ssize_t count = read(descriptor, to, size);
    lseek(descriptor, here, SEEK_SET);
    return count;
}

ssize_t pwrite(int descriptor, const void *from, size_t size, off_t offset) {
    off_t here = go_aside(descriptor, offset);
    if (here < 0) return -1;
    ssize_t count = write(descriptor, from, size);
    lseek(descriptor, here, SEEK_SET);
    return count;
}

int ftruncate(int descriptor, off_t size) {
    Opening *opening = __opening(descriptor);
    if (!opening) return -1;
    if ((opening->flags & O_ACCMODE) == O_RDONLY || size < 0) return errno = EINVAL, -1;
    if (opening->file) return __checked(__resize_file(opening->file, size));
    if (!is_on_host(opening) || opening->handle <= TERMINAL_HANDLE) return errno = EINVAL, -1;
    return __checked(__ask('z', opening->handle, size, 0));
}

int fsync(int descriptor) {
    Opening *opening = __opening(descriptor);
    return opening ? __checked(__check_writes(opening)) : -1;
}

int fdatasync(int descriptor) { return fsync(descriptor); }

void __set_appending(Opening *opening, int appends) {
    opening->flags = (opening->flags & ~O_APPEND) | (appends ? O_APPEND : 0);
    opening->is_off_end = appends;
}

int fcntl(int descriptor, int command, ...) {
    enum { NOT_APPENDING = 4 };
    int argument = *(int *)__builtin_unnamed, handle = __handle_of(descriptor);
    if (handle == FAILED) return -1;
    int never_waits = IS_INPUT(handle) && __input_never_waits ? O_NONBLOCK : 0;
    switch (command) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC: return duplicate(descriptor, argument);
    case F_GETFD:
    case F_SETFD: return 0;
    case F_GETFL:
        return (__opening(descriptor)->flags & (O_ACCMODE | O_APPEND | O_SYNC)) | never_waits;
    case F_SETFL:
        if (IS_INPUT(handle)) __input_never_waits = (argument & O_NONBLOCK) != 0;
        if (HOSTED && handle >= 0 && __opening(descriptor)->flags & ~argument & O_APPEND &&
            __checked(__ask('p', handle, NOT_APPENDING, 0)))
            return -1;
        __set_appending(__opening(descriptor), (argument & O_APPEND) != 0);
        return 0;
    default: return errno = EINVAL, -1;
    }
}
