/* The calls of WASI that take a path, which is always within a folder that the module has. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <wasi/wasi.h>

enum { CREATES = 1, WANTS_FOLDER = 2, IS_NEW = 4, TRUNCATES = 8 };

static int leads_out(const char *path) {
    if (*path == '/') return 1;
    for (int depth = 0; *path; path += strspn(path, "/")) {
        size_t length = strcspn(path, "/");
        depth += length > 2 || strspn(path, ".") < length ? 1 : length == 2 ? -1 : 0;
        if (depth < 0) return 1;
        path += length;
    }
    return 0;
}

/* Gives a text of the module its NUL. */
static int copy_text(char *to, size_t room, unsigned offset, unsigned length) {
    ARRAY(char, text, offset, length);
    if (length >= room) return NAME_TOO_LONG;
    if (memchr(text, 0, length)) return INVALID;
    ((char *)memcpy(to, text, length))[length] = 0;
    return length ? SUCCESS : outcome(__checked(-ENOENT));
}

int __wasi_join(char *to, int descriptor, unsigned offset, unsigned length) {
    Folder *folder = folder_of(descriptor);
    if (!folder) return __opening(descriptor) ? NOT_A_FOLDER : BAD_DESCRIPTOR;
    char *rest = stpcpy(to, folder->path);
    *rest++ = '/';
    TRY(copy_text(rest, to + PATH_MAX - rest, offset, length));
    return leads_out(rest) ? NOT_CAPABLE : SUCCESS;
}

static int flags_for(int wishes, unsigned rights, int state) {
    int writes = rights & RIGHT_TO_WRITE || wishes & TRUNCATES;
    int flags = !writes ? O_RDONLY : rights & RIGHT_TO_READ ? O_RDWR : O_WRONLY;
    flags |= (wishes & CREATES ? O_CREAT : 0) | (wishes & WANTS_FOLDER ? O_DIRECTORY : 0);
    flags |= (wishes & IS_NEW ? O_EXCL : 0) | (wishes & TRUNCATES ? O_TRUNC : 0);
    return flags | (state & FLAG_APPEND ? O_APPEND : 0) | (state & FLAG_SYNC ? O_SYNC : 0);
}

int __wasi_path_open(int folder, int lookup, int offset, int length, int wishes, u64 rights,
                     u64 inherited_rights, int state, unsigned result) {
    POINTER(int, opened, result);
    PATH(path, folder, offset, length);
    struct stat status;
    int exists = !lstat(path, &status), flags = flags_for(wishes, rights, state);
    if (exists && S_ISLNK(status.st_mode) && !(lookup & FOLLOWS_LINK))
        return outcome(__checked(wishes & IS_NEW ? -EEXIST : -ELOOP));
    if (exists && S_ISDIR(status.st_mode) && flags & O_ACCMODE && !(wishes & IS_NEW))
        return outcome(__checked(-EISDIR));
    int descriptor = open(path, flags, 0666);
    if (descriptor < 0) return __wasi_error();
    if (!fstat(descriptor, &status) && S_ISDIR(status.st_mode) &&
        __wasi_note_folder(descriptor, path))
        return close(descriptor), NO_MEMORY;
    *opened = descriptor;
    return SUCCESS;
}

int __wasi_path_create_directory(int folder, int offset, int length) {
    PATH(path, folder, offset, length);
    return outcome(mkdir(path, 0777));
}

int __wasi_path_remove_directory(int folder, int offset, int length) {
    PATH(path, folder, offset, length);
    return outcome(rmdir(path));
}

int __wasi_path_unlink_file(int folder, int offset, int length) {
    PATH(path, folder, offset, length);
    return outcome(unlink(path));
}

int __wasi_path_rename(int folder, int offset, int length, int other, int new_offset,
                       int new_length) {
    PATH(path, folder, offset, length);
    PATH(new_path, other, new_offset, new_length);
    return outcome(rename(path, new_path));
}

/* Only a disk has links. */
static int make_link(const char *target, const char *path, int is_symbolic) {
    if (!__has_disk() || __is_in_memory(path)) return NOT_SUPPORTED;
    __begin_question('h', strlen(target), is_symbolic, 0);
    __send_text(target);
    __send_text(path);
    return outcome(__checked(__end_question()));
}

int __wasi_path_link(int folder, int lookup, int offset, int length, int other, int new_offset,
                     int new_length) {
    PATH(path, folder, offset, length);
    PATH(new_path, other, new_offset, new_length);
    return lookup & FOLLOWS_LINK ? INVALID : make_link(path, new_path, 0);
}

int __wasi_path_symlink(int offset, int length, int folder, int new_offset, int new_length) {
    char target[PATH_MAX];
    TRY(copy_text(target, sizeof target, offset, length));
    PATH(path, folder, new_offset, new_length);
    return make_link(target, path, 1);
}

int __wasi_path_readlink(int folder, int offset, int length, int to_offset, unsigned room,
                         int result) {
    ARRAY(byte, to, to_offset, room);
    POINTER(unsigned, size, result);
    PATH(path, folder, offset, length);
    struct stat status;
    TRY(outcome(lstat(path, &status)));
    if (!HOSTED || !S_ISLNK(status.st_mode)) return INVALID;
    int count = __checked(__ask_about('q', 0, path));
    if (count < 0) return __wasi_error();
    if (room > count) room = count;
    __receive_bytes(to, room);
    for (count -= room; count; count--) __receive();
    *size = room;
    return SUCCESS;
}
