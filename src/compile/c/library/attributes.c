/* What is known of a file: its kind, size, permissions, time and owner. */
#include <fcntl.h>
#include <files.h>
#include <sys/time.h>
#include <unistd.h>
#include <utime.h>

enum { BLOCK_SIZE = 512, BEST_TRANSFER = 4096 };
/* As `st_dev`, so that no two files look like one. */
enum { MEMORY_DEVICE = 1, HOST_DEVICE };
enum { IN_FULL = 1 };

static void describe(struct stat *status, mode_t mode, off_t size, time_t modified, ino_t number) {
    *status =
        (struct stat){.st_dev = MEMORY_DEVICE, .st_ino = number, .st_mode = mode, .st_size = size};
    status->st_nlink = S_ISDIR(mode) ? 2 : 1;
    status->st_uid = status->st_gid = USER;
    status->st_blksize = BEST_TRANSFER;
    status->st_blocks = (size + BLOCK_SIZE - 1u) / BLOCK_SIZE;
    status->st_atime = status->st_mtime = status->st_ctime = modified;
}

static int describe_file(const File *file, struct stat *status) {
    describe(status, file->mode, file->size, file->modified, file->number);
    if (!file->parent) status->st_nlink = 0;
    return 0;
}

static int receive_description(int result, struct stat *status) {
    if (!HOSTED || __checked(result)) return -1;
    mode_t mode = __receive_word();
    off_t size = __receive_word();
    time_t modified = __receive_word();
    describe(status, mode, size, modified, __receive_word());
    status->st_dev = HOST_DEVICE;
    status->st_mtim.tv_nsec = status->st_ctim.tv_nsec = __receive_word();
    status->st_atime = __receive_word();
    status->st_atim.tv_nsec = __receive_word();
    status->st_nlink = __receive_word();
    return 0;
}

int fstat(int descriptor, struct stat *status) {
    Opening *opening = __opening(descriptor);
    if (!opening) return -1;
    if (opening->file) return describe_file(opening->file, status);
    if (HOSTED && opening->kind == BY_HANDLE)
        return receive_description(__ask('f', opening->handle, IN_FULL, 0), status);
    /* The numbers of files count up from 1. */
    if (opening->kind == BY_HANDLE) describe(status, S_IFIFO | 0600, 0, 0, -1 - opening->handle);
    else describe(status, S_IFCHR | 0666, 0, 0, -4 - opening->kind);
    return 0;
}

static int describe_path(const char *path, int follows_link, struct stat *status) {
    File *file;
    if (__is_device(path)) {
        int descriptor = open(path, O_RDONLY);
        return descriptor < 0 ? -1 : (fstat(descriptor, status), close(descriptor));
    }
    if (HOSTED && !__is_in_memory(path)) {
        __begin_question('s', follows_link, IN_FULL, 0);
        __send_text(path);
        int result = __end_question();
        if (result != -ENODEV) return receive_description(result, status);
    }
    return __checked(__find_file(path, &file)) ? -1 : describe_file(file, status);
}

int stat(const char *path, struct stat *status) { return describe_path(path, 1, status); }
int lstat(const char *path, struct stat *status) { return describe_path(path, 0, status); }

/* The one user owns every file. */
int access(const char *path, int wanted) {
    struct stat status;
    if (stat(path, &status)) return -1;
    return wanted << 6 & ~status.st_mode ? (errno = EACCES, -1) : 0;
}

/* What the host is asked to set. */
enum { PERMISSIONS, TIME, TIME_TO_NOW, NANOSECONDS, NOTHING = -1 };

static int set(int descriptor, int what, int value) {
    Opening *opening = __opening(descriptor);
    if (!opening) return -1;
    if (what == NOTHING) return 0;
    if (HOSTED && opening->kind == BY_HANDLE)
        return __checked(__ask('p', opening->handle, what, value));
    File *file = opening->file;
    if (file && what == PERMISSIONS) file->mode = (file->mode & S_IFMT) | (value & ~S_IFMT);
    else if (file && what != NANOSECONDS)
        file->modified = what == TIME ? value : HOSTED ? time(NULL) : 0;
    return 0;
}

static int set_by_name(const char *name, int what, int value) {
    int descriptor = open(name, O_RDONLY);
    if (descriptor < 0) return -1;
    int result = set(descriptor, what, value);
    return close(descriptor) | result;
}

int chmod(const char *name, mode_t mode) { return set_by_name(name, PERMISSIONS, mode); }
int fchmod(int descriptor, mode_t mode) { return set(descriptor, PERMISSIONS, mode); }

/* It has no effect on a disk, as the mode that is given to `open` has none. */
mode_t umask(mode_t mask) {
    mode_t old = __creation_mask;
    __creation_mask = mask & 0777;
    return old;
}

static int kind_of(const struct timespec times[2]) {
    if (!times || times[1].tv_nsec == UTIME_NOW) return TIME_TO_NOW;
    return times[1].tv_nsec == UTIME_OMIT ? NOTHING : TIME;
}

int futimens(int descriptor, const struct timespec times[2]) {
    int what = kind_of(times);
    if (set(descriptor, what, times ? times[1].tv_sec : 0)) return -1;
    return what == TIME ? set(descriptor, NANOSECONDS, times[1].tv_nsec) : 0;
}

int utimensat(int folder, const char *name, const struct timespec times[2], int flags) {
    if (folder != AT_FDCWD || flags) return errno = ENOSYS, -1;
    int descriptor = open(name, O_RDONLY);
    if (descriptor < 0) return -1;
    int result = futimens(descriptor, times);
    return close(descriptor) | result;
}

int utimes(const char *name, const struct timeval times[2]) {
    return set_by_name(name, times ? TIME : TIME_TO_NOW, times ? times[1].tv_sec : 0);
}

int utime(const char *name, const struct utimbuf *times) {
    return set_by_name(name, times ? TIME : TIME_TO_NOW, times ? times->modtime : 0);
}

static int keep_owner(uid_t user, gid_t group) {
    return (user == USER || user == -1u) && (group == USER || group == -1u) ? 0
                                                                            : (errno = EPERM, -1);
}

int chown(const char *name, uid_t user, gid_t group) {
    return access(name, F_OK) ? -1 : keep_owner(user, group);
}

int fchown(int descriptor, uid_t user, gid_t group) {
    return set(descriptor, NOTHING, 0) ? -1 : keep_owner(user, group);
}
