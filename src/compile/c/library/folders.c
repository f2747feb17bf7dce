/* Folders, which only a host's disk has. A file in memory may have any of them in its name. */
#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <streams.h>
#include <string.h>
#include <unistd.h>

struct __folder {
    int descriptor;
    struct dirent entry;
};

static int on_disk(int letter, int flag, const char *name, int without_disk) {
    int result = HOSTED ? __ask_about(letter, flag, name) : -ENODEV;
    return __checked(result == -ENODEV ? without_disk : result);
}

int mkdir(const char *name, mode_t mode) { return HOSTED ? on_disk('d', 0, name, 0) : 0; }
int rmdir(const char *name) { return on_disk('u', 1, name, 0); }
int chdir(const char *name) { return on_disk('e', 0, name, -ENOENT); }

/* No absolute path leads into a host's folder, so there a path has to begin with a dot. */
char *getcwd(char *to, size_t size) {
    const char *name = HOSTED ? "." : "/";
    return to ? strncpy(to, name, size) : strdup(name);
}

DIR *opendir(const char *name) {
    int descriptor = open(name, O_RDONLY | O_DIRECTORY);
    DIR *folder = descriptor < 0 ? NULL : calloc(1, sizeof *folder);
    if (folder) folder->descriptor = descriptor;
    else if (descriptor >= 0) close(descriptor);
    return folder;
}

struct dirent *readdir(DIR *folder) {
    struct dirent *entry = &folder->entry;
    int length = HOSTED ? __checked(__ask('n', __handle_of(folder->descriptor), 0, 0)) : 0;
    if (length <= 0) return NULL;
    for (int index = 0; index < length; index++) {
        int c = __receive();
        if (index < NAME_MAX) entry->d_name[index] = c;
    }
    entry->d_name[length < NAME_MAX ? length : NAME_MAX] = 0;
    entry->d_type = __receive();
    entry->d_ino++;
    return entry;
}

void rewinddir(DIR *folder) { lseek(folder->descriptor, 0, SEEK_SET); }
int dirfd(DIR *folder) { return folder->descriptor; }

int closedir(DIR *folder) {
    int descriptor = folder->descriptor;
    free(folder);
    return close(descriptor);
}

int alphasort(const struct dirent **one, const struct dirent **other) {
    return strcmp((*one)->d_name, (*other)->d_name);
}

int scandir(const char *name, struct dirent ***list, int (*is_wanted)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **)) {
    DIR *folder = opendir(name);
    struct dirent **found = NULL, *entry;
    int count = 0;
    if (!folder) return -1;
    while ((entry = readdir(folder))) {
        if (is_wanted && !is_wanted(entry)) continue;
        struct dirent **longer = realloc(found, (count + 1) * sizeof *found);
        if (longer) found = longer;
        if (!longer || !(found[count] = malloc(sizeof *entry))) break;
        *found[count++] = *entry;
    }
    closedir(folder);
    if (entry) {
        while (count) free(found[--count]);
        return free(found), errno = ENOMEM, -1;
    }
    if (compare) qsort(found, count, sizeof *found, (int (*)(const void *, const void *))compare);
    *list = found;
    return count;
}
