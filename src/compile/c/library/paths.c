/* The calls that take a path. A file in the program's memory is found first, and else the host's
   disk is asked. Without a disk, everything is in memory. */
#include <fcntl.h>
#include <files.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Entering the working folder changes nothing. */
int __has_disk(void) { return HOSTED && __ask_about('e', 0, ".") != -ENODEV; }

int __is_in_memory(const char *path) {
    Place place;
    if (!HOSTED || !strncmp(path, TEMPORARY, sizeof TEMPORARY - 1)) return 1;
    if (__locate(path, &place)) return 0;
    if (!place.file) return place.folder->is_temporary;
    return place.file->is_temporary || S_ISREG(place.file->mode);
}

int __ask_disk(int letter, int a, const char *path) {
    return !HOSTED || __is_in_memory(path) ? -ENODEV : __ask_about(letter, a, path);
}

static int remove_as(const char *path, int is_folder) {
    int result = __ask_disk('u', is_folder, path);
    return result == -ENODEV ? __remove_file(path, is_folder) : result;
}

int unlink(const char *path) { return __checked(remove_as(path, 0)); }
int rmdir(const char *path) { return __checked(remove_as(path, 1)); }

int remove(const char *path) {
    int result = remove_as(path, 0);
    return __checked(result == -EISDIR ? remove_as(path, 1) : result);
}

int rename(const char *old_path, const char *new_path) {
    if (__has_disk()) {
        int is_in_memory = __is_in_memory(old_path);
        if (is_in_memory != __is_in_memory(new_path)) return errno = EXDEV, -1;
        if (!is_in_memory) {
            __begin_question('v', strlen(old_path), 0, 0);
            __send_text(old_path);
            __send_text(new_path);
            return __checked(__end_question());
        }
    }
    return __checked(__rename_file(old_path, new_path));
}

int mkdir(const char *path, mode_t mode) {
    Place place;
    int result = __ask_disk('d', 0, path);
    if (result != -ENODEV || (result = __locate(path, &place))) return __checked(result);
    if (place.file) return errno = EEXIST, -1;
    return __new_file(&place, S_IFDIR | (mode & 0777)) ? 0 : (errno = ENOSPC, -1);
}

int chdir(const char *path) {
    File *folder;
    if (__has_disk()) return __checked(__ask_about('e', 0, path));
    if (__checked(__find_file(path, &folder))) return -1;
    if (!S_ISDIR(folder->mode)) return errno = ENOTDIR, -1;
    folder->users++;
    __release_file(*__working_folder());
    *__working_folder() = folder;
    return 0;
}

/* As `getcwd` gives a path: in new memory if there is no room for it. */
static char *given(const char *path, char *to, size_t room) {
    if (to && !room) return errno = EINVAL, NULL;
    if (room && strlen(path) >= room) return errno = ERANGE, NULL;
    if (!to) to = malloc(room ? room : strlen(path) + 1);
    return to ? strcpy(to, path) : NULL;
}

static char *path_of(const File *file, char *to, size_t room) {
    size_t length = 0;
    for (const File *part = file; part != part->parent; part = part->parent) {
        if (!part->parent) return errno = ENOENT, NULL;
        length += strlen(part->name) + 1;
    }
    char path[length + 1], *start = path + length;
    for (*start = 0; file != file->parent; file = file->parent) {
        start -= strlen(file->name);
        memcpy(start, file->name, strlen(file->name));
        *--start = '/';
    }
    return given(length ? path : "/", to, room);
}

/* No absolute path leads into a host's folder, so there a path has to begin with a dot. */
char *getcwd(char *to, size_t room) {
    return __has_disk() ? given(".", to, room) : path_of(*__working_folder(), to, room);
}

char *realpath(const char *path, char *to) {
    File *file;
    size_t room = to ? PATH_MAX : 0;
    if (__has_disk()) return access(path, F_OK) ? NULL : given(path, to, room);
    return __checked(__find_file(path, &file)) ? NULL : path_of(file, to, room);
}

int truncate(const char *path, off_t size) {
    int descriptor = open(path, O_WRONLY);
    if (descriptor < 0) return -1;
    int result = ftruncate(descriptor, size);
    return close(descriptor) | result;
}
