/* The folders that a module has from the start, and the names in a folder. */
#include <embedded.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <wasi/wasi.h>

enum { FOLDER_LIST = 2 };

typedef struct {
    u64 next, number;
    unsigned length, kind;
} Entry;

int __wasi_note_folder(int descriptor, const char *path) {
    if (!__wasi_folders) __wasi_folders = calloc(FOPEN_MAX, sizeof *__wasi_folders);
    Folder *folder = __wasi_folders ? calloc(1, sizeof *folder + strlen(path) + 1) : NULL;
    if (!folder) return NO_MEMORY;
    strcpy(folder->path, path);
    __wasi_folders[descriptor] = folder;
    return SUCCESS;
}

static void grant(const char *name, const char *path) {
    int descriptor = open(path, O_RDONLY | O_DIRECTORY);
    if (descriptor < 0 || __wasi_note_folder(descriptor, path) ||
        !(folder_of(descriptor)->name = strdup(name)))
        __builtin_fault("the module cannot be given its folders");
}

/* The working folder comes first, since some languages take descriptor 3 for that. A hosted module
   has it only with a disk or with embedded files, so that nothing is lost in its memory unawares.
 */
void __wasi_open_folders(void) {
    int count = HOSTED ? __ask('l', FOLDER_LIST, 0, 0) : 0;
    size_t size = HOSTED ? __receive_word() : 0;
    char **list = alloca((count + 1) * sizeof *list + size);
    if (HOSTED) __receive_list(list, count, size);
    if (!HOSTED || EMBEDDED_COUNT || __has_disk()) grant(".", ".");
    for (; count > 1; count -= 2, list += 2) grant(list[0], list[1]);
}

int __wasi_fd_prestat_get(int descriptor, unsigned result) {
    Folder *folder = folder_of(descriptor);
    if (!folder || !folder->name) return BAD_DESCRIPTOR;
    ARRAY(unsigned, kind_and_length, result, 2);
    kind_and_length[0] = 0;
    kind_and_length[1] = strlen(folder->name);
    return SUCCESS;
}

int __wasi_fd_prestat_dir_name(int descriptor, unsigned offset, unsigned room) {
    Folder *folder = folder_of(descriptor);
    if (!folder || !folder->name) return BAD_DESCRIPTOR;
    ARRAY(char, to, offset, room);
    if (room < strlen(folder->name)) return NAME_TOO_LONG;
    memcpy(to, folder->name, strlen(folder->name));
    return SUCCESS;
}

/* A reader that goes on where it has stopped, or with the entry that did not fit, is not disturbed
   by changes to the folder. Any other starts over. */
static struct dirent *entry_at(Folder *folder, u64 index) {
    if (index + 1 < folder->count || (!index && folder->count)) {
        rewinddir(folder->reader);
        folder->count = 0;
    }
    for (struct dirent *next; folder->count <= index; folder->count++, folder->last = next)
        if (!(next = readdir(folder->reader))) return NULL;
    return folder->last;
}

/* A host tells a file's number only in its description. */
static ino_t number_of(const Folder *folder, const struct dirent *entry) {
    char path[strlen(folder->path) + sizeof "/" + NAME_MAX];
    struct stat status;
    strcpy(stpcpy(stpcpy(path, folder->path), "/"), entry->d_name);
    return lstat(path, &status) ? entry->d_ino : status.st_ino;
}

static unsigned append(byte *to, unsigned used, unsigned room, const void *from, unsigned size) {
    if (size > room - used) size = room - used;
    memcpy(to + used, from, size);
    return used + size;
}

int __wasi_fd_readdir(int descriptor, unsigned offset, unsigned room, u64 index, unsigned result) {
    enum { TYPE_SHIFT = 12 };
    ARRAY(byte, to, offset, room);
    POINTER(unsigned, size, result);
    Folder *folder = folder_of(descriptor);
    if (!folder) return __opening(descriptor) ? NOT_A_FOLDER : BAD_DESCRIPTOR;
    if (!folder->reader) {
        if (!(folder->reader = fdopendir(descriptor))) return __wasi_error();
        rewinddir(folder->reader);
        folder->count = 0;
    }
    unsigned used = 0;
    for (struct dirent *found; used < room && (found = entry_at(folder, index));) {
        Entry entry = {++index, number_of(folder, found), strlen(found->d_name)};
        entry.kind = __wasi_kind(found->d_type << TYPE_SHIFT);
        used = append(to, used, room, &entry, sizeof entry);
        used = append(to, used, room, found->d_name, entry.length);
    }
    *size = used;
    return SUCCESS;
}
