#ifndef _STDIO_H
#define _STDIO_H
#define __STDC_VERSION_STDIO_H__ 202311L

#include <stddef.h>
#include <sys/types.h>

typedef struct __stream FILE;

#define stdin ((FILE *)1)
#define stdout ((FILE *)2)
#define stderr ((FILE *)3)
typedef struct {
    long __offset;
} fpos_t;

#define FOPEN_MAX 256
#define L_tmpnam 20
#define P_tmpdir "/tmp"
#define TMP_MAX 238328
#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

int getchar(void);
int getc(FILE *stream);
int fgetc(FILE *stream);
int ungetc(int c, FILE *stream);
char *gets(char *line) __attribute__((__warning__(
    "`gets` writes past its array if a line is too long; use `fgets(line, sizeof line, stdin)`")));
char *fgets(char *line, int size, FILE *stream);
size_t fread(void *items, size_t size, size_t count, FILE *stream);

int putchar(int c);
int putc(int c, FILE *stream);
int fputc(int c, FILE *stream);
int puts(const char *text);
int fputs(const char *text, FILE *stream);
size_t fwrite(const void *items, size_t size, size_t count, FILE *stream);
void perror(const char *prefix);

int feof(FILE *stream);
int ferror(FILE *stream);
void clearerr(FILE *stream);
int fflush(FILE *stream);
void setbuf(FILE *stream, char *buffer);
int setvbuf(FILE *stream, char *buffer, int mode, size_t size);

int printf(const char *format, ...) __attribute__((__format__(__printf__, 1, 2)));
int fprintf(FILE *stream, const char *format, ...) __attribute__((__format__(__printf__, 2, 3)));
int sprintf(char *to, const char *format, ...) __attribute__((__format__(__printf__, 2, 3)));
int snprintf(char *to, size_t size, const char *format, ...)
    __attribute__((__format__(__printf__, 3, 4)));
int vprintf(const char *format, __builtin_va_list arguments);
int vfprintf(FILE *stream, const char *format, __builtin_va_list arguments);
int vsprintf(char *to, const char *format, __builtin_va_list arguments);
int vsnprintf(char *to, size_t size, const char *format, __builtin_va_list arguments);

int scanf(const char *format, ...) __attribute__((__format__(__scanf__, 1, 2)));
int fscanf(FILE *stream, const char *format, ...) __attribute__((__format__(__scanf__, 2, 3)));
int sscanf(const char *text, const char *format, ...) __attribute__((__format__(__scanf__, 2, 3)));
int vscanf(const char *format, __builtin_va_list arguments);
int vfscanf(FILE *stream, const char *format, __builtin_va_list arguments);
int vsscanf(const char *text, const char *format, __builtin_va_list arguments);

__attribute__((__opens__)) FILE *fopen(const char *name, const char *mode);
FILE *tmpfile(void);
FILE *popen(const char *command, const char *mode);
int pclose(FILE *stream);
__attribute__((__opens__, __redirects__)) FILE *freopen(const char *name, const char *mode,
                                                        FILE *stream);
__attribute__((__redirects__)) int fclose(FILE *stream);
int fileno(FILE *stream);
char *tmpnam(char *name);
long ftell(FILE *stream);
int fseek(FILE *stream, long offset, int origin);
void rewind(FILE *stream);
int fgetpos(FILE *stream, fpos_t *position);
int fsetpos(FILE *stream, const fpos_t *position);
int remove(const char *name);
int rename(const char *old_name, const char *new_name);
ssize_t getdelim(char **line, size_t *room, int delimiter, FILE *stream);
void flockfile(FILE *stream);
int ftrylockfile(FILE *stream);
void funlockfile(FILE *stream);
ssize_t getline(char **line, size_t *room, FILE *stream);
FILE *fdopen(int descriptor, const char *mode);
int vasprintf(char **text, const char *format, __builtin_va_list arguments);
int asprintf(char **text, const char *format, ...) __attribute__((__format__(__printf__, 2, 3)));
int dprintf(int descriptor, const char *format, ...) __attribute__((__format__(__printf__, 2, 3)));
int vdprintf(int descriptor, const char *format, __builtin_va_list arguments);
FILE *fmemopen(void *bytes, size_t size, const char *mode);
FILE *open_memstream(char **text, size_t *length);
int getchar_unlocked(void);
int getc_unlocked(FILE *stream);
int putchar_unlocked(int c);
int putc_unlocked(int c, FILE *stream);
int getw(FILE *stream);
int putw(int word, FILE *stream);
int fseeko(FILE *stream, off_t offset, int origin);
off_t ftello(FILE *stream);
void setlinebuf(FILE *stream);

#endif
