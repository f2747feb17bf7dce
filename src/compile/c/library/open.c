/* Opening a path: a device, a file in memory, or one on the host's disk. */
#include <ctype.h>
#include <fcntl.h>
#include <files.h>
#include <stdlib.h>
#include <string.h>

/* The descriptor that a name such as /dev/stdout stands for, or -1. */
static int named_descriptor(const char *path) {
    if (strncmp(path, "/dev/", 5)) return -1;
    path += 5;
    if (!strcmp(path, "stdin")) return 0;
    if (!strcmp(path, "stdout")) return 1;
    if (!strcmp(path, "stderr")) return 2;
    if (strncmp(path, "fd/", 3) || !isdigit(path[3])) return -1;
    path += 3;
    int descriptor = __read_count(&path);
    return *path ? -1 : descriptor;
}

static enum Kind device_kind(const char *path) {
    if (!strcmp(path, "/dev/null")) return NULL_DEVICE;
    if (!strcmp(path, "/dev/zero")) return ZERO_DEVICE;
    return strcmp(path, "/dev/full") ? IN_MEMORY : FULL_DEVICE;
}

int __is_device(const char *path) {
    return named_descriptor(path) >= 0 || device_kind(path) != IN_MEMORY;
}

static int open_on_disk(Opening *opening, const char *path) {
    int flags = opening->flags, access = flags & O_ACCMODE;
    /* In the order of the protocol's bits. */
    int wishes = (access != O_WRONLY) | (access != O_RDONLY) << 1;
    wishes |= !!(flags & O_APPEND) << 2 | !!(flags & O_CREAT) << 3 | !!(flags & O_EXCL) << 4;
    wishes |= !!(flags & O_TRUNC) << 5 | !!(flags & O_DIRECTORY) << 6;
    int handle = __ask_disk('o', wishes, path);
    if (handle < 0) return handle;
    if (flags & O_NONBLOCK && IS_INPUT(handle)) __input_never_waits = 1;
    opening->kind = BY_HANDLE;
    opening->handle = handle;
    return 0;
}

static int open_file(Opening *opening, File *file) {
    if (!file) return -ENOSPC;
    int flags = opening->flags, changes = flags & (O_ACCMODE | O_CREAT | O_TRUNC);
    if (S_ISDIR(file->mode) ? changes : flags & O_DIRECTORY)
        return S_ISDIR(file->mode) ? -EISDIR : -ENOTDIR;
    if (flags & O_TRUNC) file->size = 0;
    file->users++;
    opening->file = file;
    return 0;
}

static int open_in_memory(Opening *opening, const char *path, mode_t mode) {
    Place place;
    int result = __locate(path, &place), flags = opening->flags;
    if (result) return result;
    if (ends_in_slash(&place) && flags & O_CREAT) return -EISDIR;
    if (!place.file)
        return flags & O_CREAT ? open_file(opening, __new_file(&place, S_IFREG | mode)) : -ENOENT;
    if (ends_in_slash(&place) && !S_ISDIR(place.file->mode)) return -ENOTDIR;
    if (flags & O_CREAT && flags & O_EXCL) return -EEXIST;
    if (HOSTED && flags & O_ACCMODE && place.file->is_embedded) {
        BEGIN_NOTICE('M');
        __send_text(path);
        END_NOTICE();
    }
    return open_file(opening, place.file);
}

static int open_path(Opening *opening, const char *path, mode_t mode) {
    if (!path) return open_file(opening, __new_file(NULL, S_IFREG | mode));
    if ((opening->kind = device_kind(path)) != IN_MEMORY)
        return opening->flags & O_DIRECTORY ? -ENOTDIR : 0;
    int result = open_on_disk(opening, path);
    if (result != -ENODEV) return result;
    return strncmp(path, "/dev/tty", sizeof "/dev/tty") ? open_in_memory(opening, path, mode)
                                                        : -ENXIO;
}

int __open(const char *path, int flags, mode_t mode) {
    int descriptor = __free_descriptor(0), other = path ? named_descriptor(path) : -1;
    if (descriptor < 0) return descriptor;
    Opening *named = other < 0 ? NULL : __opening(other);
    if (other >= 0 && !named) return -ENOENT;
    /* Only a file in memory can be opened afresh without its path. */
    if (named && !named->file) return __set_descriptor(descriptor, named), descriptor;
    Opening *opening = calloc(1, sizeof *opening);
    if (!opening) return -ENOMEM;
    opening->flags = flags;
    int result = named ? open_file(opening, named->file) : open_path(opening, path, mode & 0777);
    if (result) return free(opening), result;
    __set_descriptor(descriptor, opening);
    return descriptor;
}

int open(const char *path, int flags, ...) {
    if (!path) return errno = EFAULT, -1;
    return __checked(__open(path, flags, flags & O_CREAT ? *(mode_t *)__builtin_unnamed : 0));
}

int creat(const char *path, mode_t mode) { return open(path, O_CREAT | O_WRONLY | O_TRUNC, mode); }
