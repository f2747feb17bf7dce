/* The files and folders in the program's memory. At first there are only /tmp, the working folder
   and what has been embedded. */
#include <embedded.h>
#include <files.h>
#include <stdlib.h>
#include <string.h>

mode_t __creation_mask = 022;

static File *root, *working;

static int compare_name(const File *file, const Place *place) {
    int order = strncmp(file->name, place->name, place->length);
    return order ? order : (byte)file->name[place->length];
}

/* The link to the entry of that name, or to where it would be. */
static File **link_at(const Place *place) {
    File **link = &place->folder->first_entry;
    while (*link && compare_name(*link, place) < 0) link = &(*link)->next;
    return link;
}

/* The file takes over the name's memory. */
static void attach(File *file, const Place *place, char *name) {
    File **link = link_at(place);
    file->name = name;
    file->parent = place->folder;
    file->next = *link;
    *link = file;
}

static void detach(File *file) {
    *link_at(&(Place){file->parent, file, file->name, strlen(file->name)}) = file->next;
    free(file->name);
    file->parent = NULL;
}

File *__new_file(const Place *place, mode_t mode) {
    static ino_t count;
    char *name = place ? strndup(place->name, place->length) : NULL;
    File *file = name || !place ? calloc(1, sizeof *file) : NULL;
    if (!file) return free(name), NULL;
    file->number = ++count;
    file->mode = mode & ~__creation_mask;
    if (!place) return file;
    attach(file, place, name);
    file->users = 1;
    file->is_temporary = place->folder->is_temporary;
    return file;
}

void __release_file(File *file) {
    if (--file->users) return;
    if (file->room) free(file->bytes);
    free(file);
}

/* How many dots the last name is, if it is `.` or `..`. */
static int dots_of(const Place *place) {
    return place->length <= 2 && strspn(place->name, ".") == place->length ? place->length : 0;
}

static File *entry_at(const Place *place) {
    if (dots_of(place)) return dots_of(place) == 1 ? place->folder : place->folder->parent;
    File *file = *link_at(place);
    return file && !compare_name(file, place) ? file : NULL;
}

/* Takes one step of a path, from the file that the last one has found. */
static const char *step(const char *path, Place *place) {
    *place = (Place){place->file, NULL, path, strcspn(path, "/")};
    place->file = entry_at(place);
    return path + place->length + strspn(path + place->length, "/");
}

static File *new_at_start(const Place *place, mode_t mode) {
    File *file = __new_file(place, mode);
    if (!file) __builtin_fault("there is no memory for the program's files");
    return file;
}

/* Makes the folders on the way too. */
static File *plant(const char *path, mode_t mode) {
    Place place = {.file = *path == '/' ? root : working};
    for (path += strspn(path, "/"); *path;) {
        path = step(path, &place);
        if (!place.file) place.file = new_at_start(&place, *path ? S_IFDIR | 0755 : mode);
    }
    return place.file;
}

File **__working_folder(void) {
    static const struct {
        char *path, *bytes;
        size_t size;
    } embedded[] = {EMBEDDED{0}};
    if (root) return &working;
    root = new_at_start(NULL, S_IFDIR | 0755);
    root->parent = root;
    root->users = 1;
    plant("/tmp", S_IFDIR | 0777);
    working = plant(WORKING_FOLDER, S_IFDIR | 0755);
    working->users++;
    for (int index = 0; index < EMBEDDED_COUNT; index++) {
        File *file = plant(embedded[index].path, S_IFREG | 0644);
        /* The first of a name counts. */
        if (file->is_embedded) continue;
        file->bytes = (byte *)embedded[index].bytes;
        file->size = embedded[index].size;
        file->is_embedded = 1;
    }
    return &working;
}

int __locate(const char *path, Place *place) {
    File *start = *__working_folder();
    if (!*path) return -ENOENT;
    if (*path == '/') start = root;
    *place = (Place){start, start, ".", 1};
    for (path += strspn(path, "/"); *path;) {
        if (!place->file || !place->file->parent) return -ENOENT;
        if (!S_ISDIR(place->file->mode)) return -ENOTDIR;
        path = step(path, place);
        if (place->length > NAME_MAX) return -ENAMETOOLONG;
    }
    return 0;
}

int __find_file(const char *path, File **file) {
    Place place;
    int result = __locate(path, &place);
    if (result) return result;
    if (!(*file = place.file)) return -ENOENT;
    return ends_in_slash(&place) && !S_ISDIR(place.file->mode) ? -ENOTDIR : 0;
}

/* Why a file cannot go, if it cannot. */
static int obstacle(const File *file, int is_folder) {
    if (S_ISDIR(file->mode) != is_folder) return is_folder ? -ENOTDIR : -EISDIR;
    return file->first_entry ? -ENOTEMPTY : 0;
}

int __remove_file(const char *path, int is_folder) {
    Place place;
    int result = __locate(path, &place);
    if (result || !place.file) return result ? result : -ENOENT;
    if (is_folder && dots_of(&place)) return dots_of(&place) == 1 ? -EINVAL : -ENOTEMPTY;
    if (ends_in_slash(&place) && !S_ISDIR(place.file->mode)) return -ENOTDIR;
    if ((result = obstacle(place.file, is_folder))) return result;
    detach(place.file);
    __release_file(place.file);
    return 0;
}

static int is_within(const File *file, const File *folder) {
    while (file != folder && file != root) file = file->parent;
    return file == folder;
}

int __rename_file(const char *old_path, const char *new_path) {
    Place from, to;
    int result = __locate(old_path, &from);
    if (result || (result = __locate(new_path, &to))) return result;
    if (dots_of(&from) || dots_of(&to)) return -EBUSY;
    if (!from.file) return -ENOENT;
    if ((ends_in_slash(&from) || ends_in_slash(&to)) && !S_ISDIR(from.file->mode)) return -ENOTDIR;
    if (from.file == to.file) return 0;
    if (is_within(to.folder, from.file)) return -EINVAL;
    if (to.file && is_within(from.folder, to.file)) return -ENOTEMPTY;
    if (to.file && (result = obstacle(to.file, S_ISDIR(from.file->mode)))) return result;
    char *name = strndup(to.name, to.length);
    if (!name) return -ENOSPC;
    if (to.file) {
        detach(to.file);
        __release_file(to.file);
    }
    detach(from.file);
    attach(from.file, &to, name);
    return 0;
}

/* By only a quarter more than is needed, since a large file may be much of the heap. */
static int make_room(File *file, size_t size) {
    if (size <= file->room) return 0;
    size_t room = (size > file->size ? size : file->size) + size / 4 + 64;
    byte *bytes = size <= INT_MAX ? realloc(file->room ? file->bytes : NULL, room) : NULL;
    if (!bytes) return -ENOSPC;
    if (!file->room) memcpy(bytes, file->bytes, file->size);
    file->bytes = bytes;
    file->room = room;
    return 0;
}

int __resize_file(File *file, size_t size) {
    if (size > file->size) {
        if (make_room(file, size)) return -ENOSPC;
        memset(file->bytes + file->size, 0, size - file->size);
    }
    file->size = size;
    return 0;
}

int __write_file(File *file, size_t start, const void *from, size_t size) {
    size_t end = start + size;
    if (end < start || make_room(file, end)) return -ENOSPC;
    if (start > file->size) __resize_file(file, start);
    memcpy(file->bytes + start, from, size);
    if (end > file->size) file->size = end;
    return size;
}
