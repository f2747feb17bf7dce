/* Reading the names in a folder. */
#include <dirent.h>
#include <fcntl.h>
#include <files.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct __folder {
    int descriptor;
    /* How many entries have been given, and the last of them. */
    int count;
    struct dirent entry;
};

static DIR *new_reader(int descriptor) {
    DIR *folder = calloc(1, sizeof *folder);
    if (folder) folder->descriptor = descriptor;
    return folder;
}

DIR *opendir(const char *name) {
    int descriptor = open(name, O_RDONLY | O_DIRECTORY);
    DIR *folder = descriptor < 0 ? NULL : new_reader(descriptor);
    if (!folder && descriptor >= 0) close(descriptor);
    return folder;
}

DIR *fdopendir(int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status)) return NULL;
    return S_ISDIR(status.st_mode) ? new_reader(descriptor) : (errno = ENOTDIR, NULL);
}

static int receive_entry(int handle, struct dirent *entry) {
    int length = __checked(__ask('n', handle, 0, 0));
    if (length <= 0) return 0;
    for (int index = 0; index < length; index++) {
        int c = __receive();
        if (index < NAME_MAX) entry->d_name[index] = c;
    }
    entry->d_name[length < NAME_MAX ? length : NAME_MAX] = 0;
    entry->d_type = __receive();
    entry->d_ino++;
    return 1;
}

/* It goes by the last name, so entries may be removed on the way. */
static int find_entry(const File *folder, int index, struct dirent *entry) {
    const File *file = index == 0 ? folder : index == 1 ? folder->parent : folder->first_entry;
    while (index > 2 && file && strcmp(file->name, entry->d_name) <= 0) file = file->next;
    if (!file) return 0;
    strcpy(entry->d_name, index == 0 ? "." : index == 1 ? ".." : file->name);
    entry->d_type = S_ISDIR(file->mode) ? DT_DIR : DT_REG;
    entry->d_ino = file->number;
    return 1;
}

struct dirent *readdir(DIR *folder) {
    Opening *opening = __opening(folder->descriptor);
    if (!opening) return NULL;
    int is_found = opening->file ? find_entry(opening->file, folder->count, &folder->entry)
                                 : HOSTED && receive_entry(opening->handle, &folder->entry);
    folder->count += is_found;
    return is_found ? &folder->entry : NULL;
}

void rewinddir(DIR *folder) {
    lseek(folder->descriptor, 0, SEEK_SET);
    folder->count = 0;
}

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
