/* What WASI knows of a file or a descriptor, and can set. */
#include <fcntl.h>
#include <time.h>
#include <unistd.h>
#include <wasi/wasi.h>

enum { UNKNOWN, DEVICE = 2, FOLDER, ORDINARY, LINK = 7 };

/* The rights to all that can be done with a folder, and with a file. */
enum { FOLDER_RIGHTS = 0x7B7FE98, FILE_RIGHTS = 0x8E001FF };
enum { RIGHT_TO_SEEK = 1 << 2, RIGHT_TO_TELL = 1 << 5 };

typedef struct {
    u64 device, number, kind, links, size, accessed, modified, changed;
} Description;

typedef struct {
    unsigned short kind, flags;
    unsigned padding;
    u64 rights, inherited_rights;
} State;

int __wasi_kind(mode_t mode) {
    if (S_ISREG(mode)) return ORDINARY;
    return S_ISDIR(mode) ? FOLDER : S_ISCHR(mode) ? DEVICE : S_ISLNK(mode) ? LINK : UNKNOWN;
}

static int describe(const struct stat *status, unsigned result) {
    POINTER(Description, it, result);
    it->device = status->st_dev;
    it->number = status->st_ino;
    it->kind = __wasi_kind(status->st_mode);
    it->links = status->st_nlink;
    it->size = status->st_size;
    it->accessed = __wasi_time(&status->st_atim);
    it->modified = it->changed = __wasi_time(&status->st_mtim);
    return SUCCESS;
}

int __wasi_fd_filestat_get(int descriptor, unsigned result) {
    struct stat status;
    return fstat(descriptor, &status) ? __wasi_error() : describe(&status, result);
}

int __wasi_path_filestat_get(int folder, int lookup, int offset, int length, unsigned result) {
    struct stat status;
    PATH(path, folder, offset, length);
    TRY(outcome(lookup & FOLLOWS_LINK ? stat(path, &status) : lstat(path, &status)));
    return describe(&status, result);
}

/* A terminal is told by being a device that cannot seek. */
int __wasi_fd_fdstat_get(int descriptor, unsigned result) {
    POINTER(State, state, result);
    struct stat status;
    TRY(outcome(fstat(descriptor, &status)));
    int kind = __wasi_kind(status.st_mode), flags = fcntl(descriptor, F_GETFL, 0);
    unsigned rights = kind == FOLDER ? FOLDER_RIGHTS : FILE_RIGHTS;
    if (kind != ORDINARY) rights &= ~(RIGHT_TO_SEEK | RIGHT_TO_TELL);
    if ((flags & O_ACCMODE) == O_RDONLY) rights &= ~RIGHT_TO_WRITE;
    if ((flags & O_ACCMODE) == O_WRONLY) rights &= ~RIGHT_TO_READ;
    state->kind = kind;
    state->flags = (flags & O_APPEND ? FLAG_APPEND : 0) | (flags & O_NONBLOCK ? FLAG_NONBLOCK : 0);
    if (flags & O_SYNC) state->flags |= FLAG_SYNC;
    state->rights = rights;
    state->inherited_rights = kind == FOLDER ? FOLDER_RIGHTS | FILE_RIGHTS : 0;
    return SUCCESS;
}

int __wasi_fd_fdstat_set_flags(int descriptor, unsigned flags) {
    if (flags > ALL_FLAGS) return INVALID;
    flags = (flags & FLAG_APPEND ? O_APPEND : 0) | (flags & FLAG_NONBLOCK ? O_NONBLOCK : 0);
    return outcome(fcntl(descriptor, F_SETFL, flags));
}

int __wasi_fd_filestat_set_size(int descriptor, u64 size) {
    if (folder_of(descriptor)) return BAD_DESCRIPTOR;
    return outcome(size > INT_MAX ? errno = EFBIG, -1 : ftruncate(descriptor, size));
}

int __wasi_fd_allocate(int descriptor, u64 offset, u64 size) {
    struct stat status;
    TRY(outcome(fstat(descriptor, &status)));
    if (folder_of(descriptor)) return BAD_DESCRIPTOR;
    u64 end = HIGH(offset | size) ? -1ull : offset + size;
    return end > status.st_size ? __wasi_fd_filestat_set_size(descriptor, end) : SUCCESS;
}

/* Only the time of the last write can be set. */
static int times_of(struct timespec times[2], u64 modified, unsigned flags) {
    enum { ACCESSED = 1, ACCESSED_NOW = 2, MODIFIED = 4, MODIFIED_NOW = 8, ALL = 15 };
    if (flags > ALL || flags & flags >> 1 & (ACCESSED | MODIFIED)) return INVALID;
    times[1].tv_sec = modified / NANOSECONDS;
    times[1].tv_nsec = flags & MODIFIED       ? modified % NANOSECONDS
                       : flags & MODIFIED_NOW ? UTIME_NOW
                                              : UTIME_OMIT;
    return SUCCESS;
}

int __wasi_fd_filestat_set_times(int descriptor, u64 accessed, u64 modified, int flags) {
    struct timespec times[2];
    TRY(times_of(times, modified, flags));
    return outcome(futimens(descriptor, times));
}

int __wasi_path_filestat_set_times(int folder, int lookup, int offset, int length, u64 accessed,
                                   u64 modified, int flags) {
    struct timespec times[2];
    struct stat status;
    PATH(path, folder, offset, length);
    TRY(times_of(times, modified, flags));
    TRY(outcome(lstat(path, &status)));
    if (S_ISLNK(status.st_mode) && !(lookup & FOLLOWS_LINK)) return NOT_SUPPORTED;
    return outcome(utimensat(AT_FDCWD, path, times, 0));
}
