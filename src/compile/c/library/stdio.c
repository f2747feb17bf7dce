/* Characters, lines and blocks, on the console or on a file. */
#include <stdlib.h>
#include <streams.h>
#include <string.h>

int fgetc(FILE *stream) { return (stream = opened(stream)) ? __file_get(stream) : __console_get(); }
int getc(FILE *stream) { return fgetc(stream); }
int getchar(void) { return fgetc(stdin); }

int ungetc(int c, FILE *stream) {
    if (c == EOF) return EOF;
    if (!(stream = opened(stream))) return __console_unget((byte)c);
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
    size_t wanted = size * count, done;
    if ((stream = opened(stream))) done = __file_read(stream, items, wanted);
    else done = __console_read(items, wanted);
    return size ? done / size : 0;
}

int fputc(int c, FILE *stream) {
    FILE *file = opened(stream);
    if (file) return __file_put(file, c);
    if (HOSTED) __host_put(c, OUTPUT_HANDLE_OF(stream));
    else __builtin_put(c);
    return (byte)c;
}

int putc(int c, FILE *stream) { return fputc(c, stream); }
__attribute__((prints_as("%c")))
int putchar(int c) { return fputc(c, stdout); }

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream) {
    const byte *next = items;
    if (!size || !count) return 0;
    FILE *file = opened(stream);
    if (file) return __file_write(file, items, size * count) / size;
    if (HOSTED) __host_write(OUTPUT_HANDLE_OF(stream), items, size * count);
    else for (size_t left = size * count; left; left--) __builtin_put(*next++);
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

int feof(FILE *stream) { return opened(stream) ? opened(stream)->has_ended : stream == stdin && __console_has_ended; }

int ferror(FILE *stream) {
    return opened(stream) ? opened(stream)->has_failed : stream == stdin && __console_has_failed;
}

void clearerr(FILE *stream) {
    if ((stream = opened(stream))) stream->has_ended = stream->has_failed = 0;
    else __console_has_ended = __console_has_failed = 0;
}

/* Nothing is buffered here, but an interpreter may hold back a line that has not ended. */
int fflush(FILE *stream) {
    if (!HOSTED) return 0;
    if (stream && (stream = opened(stream))) return __check_writes(stream);
    BEGIN_NOTICE('N'), END_NOTICE();
    return 0;
}

void setbuf(FILE *stream, char *buffer) {}
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) { return 0; }
