/* Files in the program's memory. There are no folders: a name is only a name. */
#include <embedded.h>
#include <fcntl.h>
#include <stdlib.h>
#include <streams.h>
#include <string.h>

struct __stream __streams[FOPEN_MAX];
int __has_files;

static File embedded[] = {EMBEDDED {0}}, *first = EMBEDDED_COUNT ? embedded : NULL;

static const char *plain(const char *name) {
    while (name[0] == '.' && name[1] == '/') name += 2;
    return name;
}

static File **link_to(const char *name) {
    File **link = &first;
    while (*link && strcmp(plain((*link)->name), plain(name))) link = &(*link)->next;
    if (!*link) errno = ENOENT;
    return link;
}

File *__find_file(const char *name) { return *link_to(name); }

static void release(File *file) {
    if (--file->users) return;
    if (file->room) free(file->bytes);
    if (file < embedded || file > embedded + EMBEDDED_COUNT) free(file);
}

static File *new_file(const char *name) {
    File *file = calloc(1, sizeof *file + (name ? strlen(name) + 1 : 0));
    if (!file || !name) return file;
    file->name = strcpy((char *)(file + 1), name);
    file->users = 1;
    file->next = first;
    return first = file;
}

FILE *__open(const char *name, int flags, FILE *stream) {
    int old_errno = errno;
    File *file = name ? __find_file(name) : NULL;
    __has_files = 1;
    if (!file && (!(flags & O_CREAT) || (name && !*name))) return NULL;
    if (file && flags & O_CREAT && flags & O_EXCL) return errno = EEXIST, NULL;
    if (!stream) {
        for (stream = __streams + 3; stream->file;)
            if (++stream == __streams + FOPEN_MAX) return errno = EMFILE, NULL;
    }
    if (!file && !(file = new_file(name))) return NULL;
    errno = old_errno;
    file->users++;
    if (flags & O_TRUNC) file->size = 0;
    int access = flags & O_ACCMODE, appends = !!(flags & O_APPEND);
    *stream = (FILE){file, appends && access == O_WRONLY ? file->size : 0, access != O_WRONLY, access != O_RDONLY, appends};
    return stream;
}

void __close(FILE *stream) {
    if (stream->file) release(stream->file);
    *stream = (FILE){0};
}

static size_t refuse(FILE *stream, int cause) { return stream->has_failed = 1, errno = cause, 0; }

size_t __file_read(FILE *stream, void *to, size_t size) {
    size_t done = 0;
    if (!stream->can_read) return refuse(stream, EBADF);
    for (; done < size && stream->pushed_count; done++) ((byte *)to)[done] = stream->pushed[--stream->pushed_count];
    size_t left = stream->position < stream->file->size ? stream->file->size - stream->position : 0;
    if (left < size - done) stream->has_ended = 1;
    else left = size - done;
    memcpy((byte *)to + done, stream->file->bytes + stream->position, left);
    stream->position += left;
    return done + left;
}

/* By only a quarter more than is needed, since a large file may be much of the heap. */
static int make_room(File *file, size_t size) {
    size_t room = (size > file->size ? size : file->size) + size / 4 + 64;
    byte *bytes = size <= INT_MAX ? realloc(file->room ? file->bytes : NULL, room) : NULL;
    if (!bytes) return 0;
    if (!file->room) memcpy(bytes, file->bytes, file->size);
    file->bytes = bytes, file->room = room;
    return 1;
}

size_t __file_write(FILE *stream, const void *from, size_t size) {
    File *file = stream->file;
    if (!stream->can_write) return refuse(stream, EBADF);
    size_t start = stream->appends ? file->size : stream->position - stream->pushed_count, end = start + size;
    if (end > file->room && !make_room(file, end)) return refuse(stream, ENOSPC);
    if (start > file->size) memset(file->bytes + file->size, 0, start - file->size);
    memcpy(file->bytes + start, from, size);
    if (end > file->size) file->size = end;
    stream->position = end, stream->pushed_count = 0;
    return size;
}

int __file_get(FILE *stream) {
    byte c;
    return __file_read(stream, &c, 1) ? c : EOF;
}

int __file_put(FILE *stream, int c) {
    byte low = c;
    return __file_write(stream, &low, 1) ? low : EOF;
}

/* Leaves the file to its streams. */
static File *unlinked(const char *name) {
    File **link = link_to(name), *file = *link;
    if (file) *link = file->next;
    return file;
}

int remove(const char *name) {
    File *file = unlinked(name);
    return file ? release(file), 0 : -1;
}

int rename(const char *old_name, const char *new_name) {
    char *name = __find_file(old_name) ? strdup(new_name) : NULL;
    if (!name) return -1;
    int old_errno = errno;
    File *file = unlinked(old_name);
    remove(new_name);
    errno = old_errno;
    file->name = name, file->next = first;
    first = file;
    return 0;
}
