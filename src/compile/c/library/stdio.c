#include <stdio.h>

/* There is room for two characters, because `scanf` puts one back itself. */
static byte __has_ended, __pushed_count, __pushed_last, __pushed_before;

/* The tape reads 0 at the end of input, so a NUL is the end too. */
int getchar(void)
{
    byte c;
    if (__pushed_count) {
        c = __pushed_last;
        __pushed_last = __pushed_before;
        __pushed_count--;
        return c;
    }
    if (!__has_ended && (c = __builtin_get())) return c;
    __has_ended = 1;
    return EOF;
}

int ungetc(int c, FILE *stream)
{
    if (c == EOF || __pushed_count == 2) return EOF;
    __pushed_count++;
    __pushed_before = __pushed_last;
    return __pushed_last = c;
}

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

static void __print_string(const char *text)
{
    for (byte c; (c = *text++);) __builtin_put(c);
}

int putchar(int c) { return __builtin_put(c), (byte)c; }
int putc(int c, FILE *stream) { return putchar(c); }
int fputc(int c, FILE *stream) { return putchar(c); }
int fputs(const char *text, FILE *stream) { return __print_string(text), 1; }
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

int feof(FILE *stream) { return stream == stdin && __has_ended && !__pushed_count; }
int ferror(FILE *stream) { return 0; }
void clearerr(FILE *stream) { __has_ended = 0; }
int fflush(FILE *stream) { return 0; }
int fclose(FILE *stream) { return 0; }
void setbuf(FILE *stream, char *buffer) {}
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) { return 0; }
