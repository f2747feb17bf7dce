/* Characters, lines and blocks, on the console or on a file. */
#include <stdlib.h>
#include <streams.h>
#include <string.h>

int fgetc(FILE *stream) { return (stream = in_memory(stream)) ? __file_get(stream) : __console_get(); }
int getc(FILE *stream) { return fgetc(stream); }
int getchar(void) { return fgetc(stdin); }

int ungetc(int c, FILE *stream) {
    if (c == EOF) return EOF;
    if (!(stream = in_memory(stream))) return __console_unget((byte)c);
    if (stream->pushed_count == sizeof stream->pushed) return EOF;
    stream->has_ended = 0;
    return stream->pushed[stream->pushed_count++] = c;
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
    if (!*line) *room = 0;
    for (int c = EOF - 1;; (*line)[length++] = c) {
        if (length + 1 >= *room) {
            size_t larger = *room < 60 ? 120 : 2 * *room;
            char *moved = realloc(*line, larger);
            if (!moved) return -1;
            *line = moved, *room = larger;
        }
        if (c == delimiter || (c = fgetc(stream)) == EOF) break;
    }
    if (length) (*line)[length] = 0;
    return length ? length : -1;
}

ssize_t getline(char **line, size_t *room, FILE *stream) { return getdelim(line, room, '\n', stream); }

size_t fread(void *items, size_t size, size_t count, FILE *stream) {
    size_t done = 0;
    if ((stream = in_memory(stream))) done = __file_read(stream, items, size * count);
    else for (int c, left = size * count; left && (c = __console_get()) != EOF; left--) ((char *)items)[done++] = c;
    return size ? done / size : 0;
}

int fputc(int c, FILE *stream) {
    if ((stream = in_memory(stream))) return __file_put(stream, c);
    __builtin_put(c);
    return (byte)c;
}

int putc(int c, FILE *stream) { return fputc(c, stream); }
__attribute__((prints_as("%c")))
int putchar(int c) { return fputc(c, stdout); }

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream) {
    const byte *next = items;
    if (!size || !count) return 0;
    if ((stream = in_memory(stream))) return __file_write(stream, items, size * count) / size;
    for (size_t left = size * count; left; left--) __builtin_put(*next++);
    return count;
}

int fputs(const char *text, FILE *stream) {
    for (int c; (c = (byte)*text++);)
        if (fputc(c, stream) == EOF) return EOF;
    return 1;
}

__attribute__((prints_as("%s\n")))
int puts(const char *text) { return fputs(text, stdout) == EOF || putchar('\n') == EOF ? EOF : strlen(text) + 1; }

void perror(const char *prefix) {
    if (prefix && *prefix) fputs(prefix, stderr), fputs(": ", stderr);
    fputs(strerror(errno), stderr);
    fputc('\n', stderr);
}

int feof(FILE *stream) { return in_memory(stream) ? in_memory(stream)->has_ended : stream == stdin && __console_has_ended; }
int ferror(FILE *stream) { return (stream = in_memory(stream)) && stream->has_failed; }

void clearerr(FILE *stream) {
    if ((stream = in_memory(stream))) stream->has_ended = stream->has_failed = 0;
    else __console_has_ended = 0;
}

/* Nothing is buffered. */
int fflush(FILE *stream) { return 0; }
void setbuf(FILE *stream, char *buffer) {}
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) { return 0; }
