#include <internal.h>
#include <stdio.h>
#include <string.h>

int getchar(void) { return __console_get(); }
int ungetc(int c, FILE *stream) { return c == EOF ? EOF : __console_unget((byte)c); }
int getc(FILE *stream) { return getchar(); }
int fgetc(FILE *stream) { return getchar(); }

char *fgets(char *line, int size, FILE *stream)
{
    char *next = line;
    int c = 0;
    while (--size > 0 && c != '\n' && (c = getchar()) != EOF) *next++ = c;
    if (size < 0 || (c == EOF && next == line)) return NULL;
    *next = 0;
    return line;
}

char *gets(char *line)
{
    if (!fgets(line, INT_MAX, stdin)) return NULL;
    line[strcspn(line, "\n")] = 0;
    return line;
}

size_t fread(void *items, size_t size, size_t count, FILE *stream)
{
    size_t done = 0;
    for (int c, left = size * count; left && (c = getchar()) != EOF; left--) ((char *)items)[done++] = c;
    return size ? done / size : 0;
}

extern void __print_string(const char *text);

__attribute__((prints_as("%c")))
int putchar(int c) { return __builtin_put(c), (byte)c; }
int putc(int c, FILE *stream) { return putchar(c); }
int fputc(int c, FILE *stream) { return putchar(c); }
int fputs(const char *text, FILE *stream) { return __print_string(text), 1; }
__attribute__((prints_as("%s\n")))
int puts(const char *text) { return __print_string(text), __builtin_put('\n'), strlen(text) + 1; }

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream)
{
    const byte *next = items;
    for (size_t left = size * count; left; left--) __builtin_put(*next++);
    return size ? count : 0;
}

void perror(const char *prefix)
{
    if (prefix && *prefix) printf("%s: ", prefix);
    puts(strerror(errno));
}

int feof(FILE *stream) { return stream == stdin && __console_has_ended; }
int ferror(FILE *stream) { return 0; }
void clearerr(FILE *stream) { __console_has_ended = 0; }
int fflush(FILE *stream) { return 0; }
int fclose(FILE *stream) { return 0; }
void setbuf(FILE *stream, char *buffer) {}
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) { return 0; }
