/* The POSIX calls on files and descriptors. A descriptor is the number of its stream. */
#include <fcntl.h>
#include <stdlib.h>
#include <streams.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

FILE *fdopen(int descriptor, const char *mode) {
    if ((unsigned)descriptor < 3) return (FILE *)(descriptor + 1);
    if (__has_files && (unsigned)descriptor < FOPEN_MAX && IS_OPEN(__streams + descriptor))
        return __streams + descriptor;
    return errno = EBADF, NULL;
}

int open(const char *name, int flags, ...) {
    FILE *stream = __open(name, flags, NULL);
    return stream ? fileno(stream) : -1;
}

int creat(const char *name, mode_t mode) { return open(name, O_CREAT | O_WRONLY | O_TRUNC); }
int close(int descriptor) { return fdopen(descriptor, "") ? fclose(fdopen(descriptor, "")) : -1; }

int access(const char *name, int mode) {
    struct stat status;
    return HOSTED ? stat(name, &status) : __find_file(name) ? 0 : -1;
}

int __handle_of(int descriptor) {
    FILE *stream = fdopen(descriptor, "");
    if (!stream) return FAILED;
    return (stream = opened(stream)) ? HANDLE(stream) : descriptor;
}

/* Without a host the console gives a line at a time, as a terminal does, so that a prompt can be
   answered. */
ssize_t read(int descriptor, void *to, size_t size) {
    FILE *stream = fdopen(descriptor, "r");
    size_t done = 0;
    if (!stream) return -1;
    if (HOSTED && !opened(stream)) return __host_read(INPUT_HANDLE, to, size);
    if (HOSTED && opened(stream)->link && opened(stream)->can_read)
        return __host_read(HANDLE(opened(stream)), to, size);
    if ((stream = opened(stream))) return done = __file_read(stream, to, size), stream->can_read ? done : -1;
    for (int c = 0; done < size && c != '\n' && (c = __console_get()) != EOF;) ((char *)to)[done++] = c;
    return done;
}

ssize_t write(int descriptor, const void *from, size_t size) {
    FILE *stream = fdopen(descriptor, "w");
    if (!stream || fwrite(from, 1, size, stream) != size) return -1;
    return HOSTED && fflush(stream) ? -1 : size;
}

off_t lseek(int descriptor, off_t offset, int origin) {
    FILE *stream = fdopen(descriptor, "");
    return stream && !fseek(stream, offset, origin) ? ftell(stream) : -1;
}

int ftruncate(int descriptor, off_t size) {
    FILE *stream = fdopen(descriptor, "");
    if (!stream) return -1;
    if (!(stream = opened(stream)) || !stream->can_write || size < 0) return errno = EINVAL, -1;
    return __file_resize(stream, size);
}

int truncate(const char *name, off_t size) {
    int descriptor = open(name, O_WRONLY);
    if (descriptor < 0) return -1;
    int result = ftruncate(descriptor, size);
    return close(descriptor) | result;
}

int fsync(int descriptor) { return fdopen(descriptor, "") ? fflush(fdopen(descriptor, "")) : -1; }

/* Two descriptors of a file in memory do not share their position. */
int dup2(int descriptor, int other) {
    FILE *stream = fdopen(descriptor, "");
    if (!stream || (unsigned)other >= FOPEN_MAX) return errno = EBADF, -1;
    if (descriptor == other) return other;
    FILE console = {NULL, descriptor + 1, 0, descriptor == 0, descriptor != 0};
    if (!(stream = opened(stream))) stream = &console;
    if (!HOSTED && !stream->file && other > STDERR_FILENO) return errno = ENOSYS, -1;
    __has_files = __has_duplicates = 1;
    __close(__streams + other);
    if (stream->file) stream->file->users++;
    __streams[other] = *stream;
    return other;
}

int dup(int descriptor) {
    for (int other = STDERR_FILENO + 1; other < FOPEN_MAX; other++)
        if (!IS_OPEN(__streams + other)) return dup2(descriptor, other);
    return errno = EMFILE, -1;
}

int fcntl(int descriptor, int command, ...) {
    FILE *stream = fdopen(descriptor, "");
    if (!stream) return -1;
    int is_input = IS_INPUT(__handle_of(descriptor)), flags = *(int *)__builtin_unnamed;
    if (command == F_SETFL && is_input) __input_never_waits = (flags & O_NONBLOCK) != 0;
    if (command != F_GETFL) return command >= F_GETFD && command <= F_SETFL ? 0 : (errno = EINVAL, -1);
    flags = is_input && __input_never_waits ? O_NONBLOCK : 0;
    if (!(stream = opened(stream))) return flags | O_RDWR;
    if (stream->can_write) flags |= stream->can_read ? O_RDWR : O_WRONLY;
    return flags | (stream->appends ? O_APPEND : 0);
}

static int describe(const File *file, struct stat *status) {
    *status = (struct stat){.st_mode = file ? S_IFREG | 0644 : S_IFIFO | 0600, .st_nlink = 1,
                            .st_uid = USER, .st_gid = USER, .st_size = file ? file->size : 0, .st_blksize = 4096};
    return 0;
}

static int receive_description(int result, struct stat *status) {
    if (__checked_path(result)) return -1;
    describe(NULL, status);
    status->st_mode = __receive_word();
    status->st_size = __receive_word();
    status->st_blocks = (status->st_size + 511u) / 512;
    status->st_atime = status->st_mtime = status->st_ctime = __receive_word();
    status->st_ino = __receive_word();
    return 0;
}

static int describe_name(const char *name, int follows_link, struct stat *status) {
    int old_errno = errno;
    File *file = __find_file(name);
    if (file) return describe(file, status);
    if (!HOSTED) return -1;
    errno = old_errno;
    return receive_description(__ask_about('s', follows_link, name), status);
}

int stat(const char *name, struct stat *status) { return describe_name(name, 1, status); }
int lstat(const char *name, struct stat *status) { return describe_name(name, 0, status); }

int fstat(int descriptor, struct stat *status) {
    FILE *stream = fdopen(descriptor, "");
    if (!stream) return -1;
    if (HOSTED && __handle_of(descriptor) >= 0)
        return receive_description(__ask('f', __handle_of(descriptor), 0, 0), status);
    return describe(opened(stream) ? opened(stream)->file : NULL, status);
}

void _exit(int status) { _Exit(status); }
