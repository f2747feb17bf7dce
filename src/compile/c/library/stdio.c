/* Characters, lines and blocks, on the console or on a file. */
#include <stdlib.h>
#include <streams.h>
#include <string.h>

/* The last stream of the console that was read or written the wrong way. */
static FILE *misused;

static int misuse(FILE *stream) {
    misused = stream;
    errno = EBADF;
    return EOF;
}

int fgetc(FILE *stream) {
    FILE *file = opened(stream);
    return file ? __stream_get(file) : stream == stdin ? __console_get() : misuse(stream);
}

int getc(FILE *stream) { return fgetc(stream); }
int getchar(void) { return opened(stdin) ? __stream_get(opened(stdin)) : __console_get(); }

static int unget(int c, FILE *file) {
    if (c == EOF || __pile_up(&file->pushed, c) == EOF) return EOF;
    file->has_ended = 0;
    return (byte)c;
}

int ungetc(int c, FILE *stream) {
    FILE *file = opened(stream);
    return file ? unget(c, file) : c == EOF || stream != stdin ? EOF : __console_unget((byte)c);
}

int __peek(FILE *stream) {
    FILE *file = opened(stream);
    return file              ? unget(__stream_get(file), file)
           : stream == stdin ? __console_peek()
                             : misuse(stream);
}

char *fgets(char *line, int size, FILE *stream) {
    char *next = line;
    int c = 0;
    while (--size > 0 && c != '\n' && (c = fgetc(stream)) != EOF) *next++ = c;
    if (size < 0 || (c == EOF && next == line)) return NULL;
    *next = 0;
    return line;
}

char *gets(char *line) {
    if (!fgets(line, INT_MAX, stdin)) return NULL;
    line[strcspn(line, "\n")] = 0;
    return line;
}

ssize_t getdelim(char **line, size_t *room, int delimiter, FILE *stream) {
    size_t length = 0;
    if (!line || !room) return errno = EINVAL, -1;
    if (!*line) *room = 0;
    for (int c = EOF - 1;; (*line)[length++] = c) {
        if (length + 1 >= *room) {
            size_t larger = *room < 60 ? 120 : 2 * *room;
            char *moved = realloc(*line, larger);
            if (!moved) return -1;
            *line = moved, *room = larger;
        }
        if (c == (byte)delimiter || (c = fgetc(stream)) == EOF) break;
    }
    if (length) (*line)[length] = 0;
    return length ? length : -1;
}

ssize_t getline(char **line, size_t *room, FILE *stream) {
    return getdelim(line, room, '\n', stream);
}

size_t fread(void *items, size_t size, size_t count, FILE *stream) {
    size_t wanted = size * count, done;
    if (opened(stream)) done = __stream_read(opened(stream), items, wanted);
    else done = stream == stdin ? __console_read(items, wanted) : (misuse(stream), 0);
    return size ? done / size : 0;
}

static void note_use(int handle) {
    if (handle == OUTPUT_HANDLE) __has_used_output = 1;
    else __has_used_errors = 1;
}

static int put_on_console(int c, int handle) {
    note_use(handle);
    if (HOSTED) __host_put(c, handle);
    else __builtin_put(c);
    return (byte)c;
}

int fputc(int c, FILE *stream) {
    FILE *file = opened(stream);
    if (file) return __stream_put(file, c);
    return stream == stdin ? misuse(stream) : put_on_console(c, CONSOLE_DESCRIPTOR(stream));
}

int putc(int c, FILE *stream) { return fputc(c, stream); }
__attribute__((prints_as("%c"))) int putchar(int c) { return fputc(c, stdout); }

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream) {
    const byte *next = items;
    if (!size || !count) return 0;
    FILE *file = opened(stream);
    if (file) return __stream_write(file, items, size * count) / size;
    if (stream == stdin) return misuse(stream), 0;
    note_use(CONSOLE_DESCRIPTOR(stream));
    if (HOSTED) __host_write(CONSOLE_DESCRIPTOR(stream), items, size * count);
    else
        for (size_t left = size * count; left; left--) __builtin_put(*next++);
    return count;
}

int fputs(const char *text, FILE *stream) {
    if (opened(stream)) return !*text || fwrite(text, strlen(text), 1, stream) ? 1 : EOF;
    for (int c; (c = (byte)*text++);)
        if (fputc(c, stream) == EOF) return EOF;
    return 1;
}

__attribute__((prints_as("%s\n"))) int puts(const char *text) {
    return fputs(text, stdout) == EOF || putchar('\n') == EOF ? EOF : strlen(text) + 1;
}

void perror(const char *prefix) {
    const char *cause = strerror(errno);
    if (prefix && *prefix) {
        fputs(prefix, stderr);
        fputs(": ", stderr);
    }
    fputs(cause, stderr);
    fputc('\n', stderr);
}

int feof(FILE *stream) {
    return opened(stream) ? opened(stream)->has_ended : stream == stdin && __console_has_ended;
}

int ferror(FILE *stream) {
    if (opened(stream)) return opened(stream)->has_failed;
    return stream == misused || (stream == stdin && __console_has_failed);
}

void clearerr(FILE *stream) {
    FILE *file = opened(stream);
    if (file) file->has_ended = file->has_failed = 0;
    else if (stream == stdin) __console_has_ended = __console_has_failed = 0;
    if (stream == misused) misused = NULL;
}

int fflush(FILE *stream) {
    if (stream && opened(stream)) return __stream_flush(opened(stream));
    __pass_output_on();
    return 0;
}

void setbuf(FILE *stream, char *buffer) {}
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) {
    return (unsigned)mode > _IONBF ? EOF : 0;
}
