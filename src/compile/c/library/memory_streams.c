/* Streams on the program's own memory: of a fixed size, or growing. */
#include <fcntl.h>
#include <stdlib.h>
#include <streams.h>
#include <string.h>

typedef struct {
    FILE stream;
    byte *bytes;
    /* `size` is how much has been written, or was there at the start. */
    size_t position, size, room;
    byte appends, owns_bytes;
    /* For one that grows: where the program is told of it. */
    char **told_text;
    size_t *told_length;
} Memory;

static int read_fixed(FILE *stream, void *to, size_t size) {
    Memory *memory = (Memory *)stream;
    size_t left = memory->position < memory->size ? memory->size - memory->position : 0;
    if (size > left) size = left;
    memcpy(to, memory->bytes + memory->position, size);
    memory->position += size;
    return size;
}

/* As in glibc, a NUL follows the text, and takes the place of the last byte if that is the last of
 * all. */
static int write_fixed(FILE *stream, const void *from, size_t size) {
    Memory *memory = (Memory *)stream;
    if (memory->appends) memory->position = memory->size;
    size_t left = memory->room - memory->position, needs_nul = ((const byte *)from)[size - 1] != 0;
    if (size > left && left <= needs_nul) return -ENOSPC;
    if (size > left) size = left;
    memcpy(memory->bytes + memory->position, from, size);
    memory->position += size;
    if (memory->position <= memory->size) return size;
    memory->size = memory->position;
    if (needs_nul && memory->size < memory->room) memory->bytes[memory->size] = 0;
    else if (needs_nul && !memory->appends) memory->bytes[memory->size - 1] = 0;
    return size;
}

static long target(const Memory *memory, long offset, int origin) {
    offset += origin == SEEK_CUR ? memory->position : origin == SEEK_END ? memory->size : 0;
    return offset < 0 || (unsigned)origin > SEEK_END ? -EINVAL : offset;
}

static long seek_fixed(FILE *stream, long offset, int origin) {
    Memory *memory = (Memory *)stream;
    long position = target(memory, offset, origin);
    return position < 0 || position > memory->room ? -EINVAL : (memory->position = position);
}

static void close_memory(FILE *stream) {
    Memory *memory = (Memory *)stream;
    if (memory->owns_bytes) free(memory->bytes);
    if (memory->told_text) memory->bytes[memory->position] = 0;
}

/* It has bytes of its own, all zero, unless it is given some. */
static Memory *new_memory(const Methods *methods, int flags, void *bytes, size_t size) {
    Memory *memory = calloc(1, sizeof *memory);
    if (!memory || !(memory->bytes = bytes ? bytes : calloc(1, size))) return free(memory), NULL;
    __has_methods = 1;
    __set_up_stream(&memory->stream, -1, flags)->methods = methods;
    return memory;
}

FILE *fmemopen(void *bytes, size_t size, const char *mode) {
    static const Methods methods = {read_fixed, write_fixed, seek_fixed, close_memory};
    int flags = __flags_of(mode);
    Memory *memory = flags < 0 ? NULL : new_memory(&methods, flags, bytes, size);
    if (!memory) return NULL;
    memory->room = size;
    memory->owns_bytes = !bytes;
    memory->appends = *mode == 'a';
    if (*mode == 'r') memory->size = size;
    if (*mode == 'a') memory->position = memory->size = strnlen((char *)memory->bytes, size);
    if (*mode == 'w' && memory->stream.can_read && size) *memory->bytes = 0;
    return &memory->stream;
}

/* Moves there, with zeros on the way and one behind. */
static long grow_to(Memory *memory, size_t position) {
    if (position > INT_MAX) return -ENOMEM;
    if (position >= memory->room) {
        size_t room = position + position / 2 + 1;
        byte *bytes = realloc(memory->bytes, room);
        if (!bytes) return -ENOMEM;
        memset(bytes + memory->room, 0, room - memory->room);
        *memory->told_text = (char *)(memory->bytes = bytes);
        memory->room = room;
    }
    if (position > memory->size) memory->size = position;
    return *memory->told_length = memory->position = position;
}

static int write_growing(FILE *stream, const void *from, size_t size) {
    Memory *memory = (Memory *)stream;
    size_t start = memory->position;
    if (grow_to(memory, start + size) < 0) return -ENOMEM;
    memcpy(memory->bytes + start, from, size);
    return size;
}

static long seek_growing(FILE *stream, long offset, int origin) {
    long position = target((Memory *)stream, offset, origin);
    return position < 0 ? position : grow_to((Memory *)stream, position);
}

FILE *open_memstream(char **text, size_t *length) {
    static const Methods methods = {NULL, write_growing, seek_growing, close_memory};
    Memory *memory = new_memory(&methods, O_WRONLY, NULL, 1);
    if (!memory) return NULL;
    memory->room = 1;
    *(memory->told_text = text) = (char *)memory->bytes;
    *(memory->told_length = length) = 0;
    return &memory->stream;
}
