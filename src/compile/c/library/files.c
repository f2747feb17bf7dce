/* Files. A name is looked for in the program's memory, and then on the host's disk. Without a disk,
   new files are in memory too. There are no folders there: a name is only a name. */
#include <embedded.h>
#include <fcntl.h>
#include <stdlib.h>
#include <streams.h>
#include <string.h>
#include <unistd.h>

struct __stream __streams[FOPEN_MAX];
int __has_files;
int __has_duplicates;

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

/* The host's handle or its error, which is -ENODEV if the file belongs in memory. */
static int open_on_disk(const char *name, int flags) {
    int access = flags & O_ACCMODE, wishes = (access != O_WRONLY) | (access != O_RDONLY) << 1;
    wishes |= !!(flags & O_APPEND) << 2 | !!(flags & O_CREAT) << 3 | !!(flags & O_EXCL) << 4;
    wishes |= !!(flags & O_TRUNC) << 5 | !!(flags & O_DIRECTORY) << 6;
    if (!strncmp(name, TEMPORARY, sizeof TEMPORARY - 1)) return -ENODEV;
    return __ask_about('o', wishes, name);
}

static int is_embedded(const File *file) {
    return file >= embedded && file < embedded + EMBEDDED_COUNT;
}

FILE *__open(const char *name, int flags, FILE *stream) {
    int old_errno = errno, handle = -ENODEV;
    int access = flags & O_ACCMODE, appends = !!(flags & O_APPEND);
    File *file = name ? __find_file(name) : NULL;
    __has_files = 1;
    if (!stream) {
        for (stream = __streams + 3; IS_OPEN(stream);)
            if (++stream == __streams + FOPEN_MAX) return errno = EMFILE, NULL;
    }
    if (HOSTED && name && !file) handle = open_on_disk(name, flags);
    if (handle != -ENODEV) {
        if (__checked(handle) < 0) return NULL;
        if (appends && access == O_WRONLY) __ask('j', handle, 0, SEEK_END);
        if (flags & O_NONBLOCK && IS_INPUT(handle)) __input_never_waits = 1;
        errno = old_errno;
        *stream = (FILE){NULL, handle + 1, 0, access != O_WRONLY, access != O_RDONLY, appends};
        return stream;
    }
    if (!file && (!(flags & O_CREAT) || (name && !*name))) return NULL;
    if (file && flags & O_CREAT && flags & O_EXCL) return errno = EEXIST, NULL;
    if (flags & O_DIRECTORY) return errno = ENOTDIR, NULL;
    if (HOSTED && access != O_RDONLY && is_embedded(file))
        BEGIN_NOTICE('M'), __send_text(name), END_NOTICE();
    if (!file && !(file = new_file(name))) return NULL;
    errno = old_errno;
    file->users++;
    if (flags & O_TRUNC) file->size = 0;
    size_t position = appends && access == O_WRONLY ? file->size : 0;
    *stream = (FILE){file, 0, position, access != O_WRONLY, access != O_RDONLY, appends};
    return stream;
}

int __check_writes(FILE *stream) {
    if (!IS_LINKED(stream) || !stream->can_write) return 0;
    return __checked(__ask('y', HANDLE(stream), 0, 0)) ? stream->has_failed = 1, EOF : 0;
}

int __close(FILE *stream) {
    int result = 0;
    if (stream->file) release(stream->file);
    if (IS_LINKED(stream)) {
        int letter = 'c';
        for (FILE *other = __streams; __has_duplicates && other < __streams + FOPEN_MAX; other++)
            if (other != stream && other->link == stream->link) letter = 'y';
        result = __checked(__ask(letter, HANDLE(stream), 0, 0));
    }
    *stream = (FILE){0};
    return result;
}

static size_t refuse(FILE *stream, int cause) { return stream->has_failed = 1, errno = cause, 0; }

size_t __file_read(FILE *stream, void *to, size_t size) {
    size_t done = 0;
    if (!stream->can_read) return refuse(stream, EBADF);
    for (; done < size && stream->pushed_count; done++) ((byte *)to)[done] = stream->pushed[--stream->pushed_count];
    if (IS_LINKED(stream)) {
        for (int count; done < size; done += count) {
            count = __host_read(HANDLE(stream), (byte *)to + done, size - done);
            if (count < 0) stream->has_failed = 1;
            if (count == 0) stream->has_ended = 1;
            if (count <= 0) break;
        }
        return done;
    }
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
    if (IS_LINKED(stream)) return __host_write(HANDLE(stream), from, size), size;
    size_t start = stream->appends ? file->size : stream->position - stream->pushed_count, end = start + size;
    if (end > file->room && !make_room(file, end)) return refuse(stream, ENOSPC);
    if (start > file->size) memset(file->bytes + file->size, 0, start - file->size);
    memcpy(file->bytes + start, from, size);
    if (end > file->size) file->size = end;
    stream->position = end, stream->pushed_count = 0;
    return size;
}

int __file_resize(FILE *stream, size_t size) {
    File *file = stream->file;
    if (IS_LINKED(stream)) return __checked(__ask('z', HANDLE(stream), size, 0));
    if (size > file->size) {
        if (size > file->room && !make_room(file, size)) return errno = ENOSPC, -1;
        memset(file->bytes + file->size, 0, size - file->size);
    }
    file->size = size;
    return 0;
}

int __file_get(FILE *stream) {
    if (IS_LINKED(stream) && stream->can_read && !stream->pushed_count) {
        int c = __host_get(HANDLE(stream));
        if (c >= 0) return c;
        if (c == EOF) stream->has_ended = 1;
        else stream->has_failed = 1;
        return EOF;
    }
    byte c;
    return __file_read(stream, &c, 1) ? c : EOF;
}

int __file_put(FILE *stream, int c) {
    if (IS_LINKED(stream) && stream->can_write) return __host_put(c, HANDLE(stream)), (byte)c;
    byte low = c;
    return __file_write(stream, &low, 1) ? low : EOF;
}

/* Leaves the file to its streams. */
static File *unlinked(const char *name) {
    File **link = link_to(name), *file = *link;
    if (file) *link = file->next;
    return file;
}

int unlink(const char *name) {
    int old_errno = errno;
    File *file = unlinked(name);
    if (HOSTED && !file) return errno = old_errno, __checked_path(__ask_about('u', 0, name));
    return file ? release(file), 0 : -1;
}

int remove(const char *name) {
    if (!unlink(name)) return 0;
    return HOSTED && errno == EISDIR ? __checked_path(__ask_about('u', 1, name)) : -1;
}

int rename(const char *old_name, const char *new_name) {
    int old_errno = errno;
    if (HOSTED && !__find_file(old_name)) {
        __begin_question('v', strlen(old_name), 0, 0);
        __send_text(old_name);
        __send_text(new_name);
        return errno = old_errno, __checked_path(__end_question());
    }
    char *name = __find_file(old_name) ? strdup(new_name) : NULL;
    if (!name) return -1;
    File *file = unlinked(old_name), *replaced = unlinked(new_name);
    if (replaced) release(replaced);
    errno = old_errno;
    file->name = name, file->next = first;
    first = file;
    return 0;
}
