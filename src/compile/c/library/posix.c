/* The POSIX calls of console programs. What a tape does not have is missing in the usual way. */
#include <fcntl.h>
#include <streams.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

FILE *fdopen(int descriptor, const char *mode) {
    if ((unsigned)descriptor < 3) return (FILE *)(descriptor + 1);
    if (__has_files && (unsigned)descriptor < FOPEN_MAX && __streams[descriptor].file) return __streams + descriptor;
    return errno = EBADF, NULL;
}

int open(const char *name, int flags, ...) {
    FILE *stream = __open(name, flags, NULL);
    return stream ? fileno(stream) : -1;
}

int creat(const char *name, mode_t mode) { return open(name, O_CREAT | O_WRONLY | O_TRUNC); }
int close(int descriptor) { return fdopen(descriptor, "") ? fclose(fdopen(descriptor, "")) : -1; }
int unlink(const char *name) { return remove(name); }
int access(const char *name, int mode) { return __find_file(name) ? 0 : -1; }

/* The console gives a line at a time, as a terminal does, so that a prompt can be answered. */
ssize_t read(int descriptor, void *to, size_t size) {
    FILE *stream = fdopen(descriptor, "r");
    size_t done = 0;
    if (!stream) return -1;
    if ((stream = in_memory(stream))) return done = __file_read(stream, to, size), stream->can_read ? done : -1;
    for (int c = 0; done < size && c != '\n' && (c = __console_get()) != EOF;) ((char *)to)[done++] = c;
    return done;
}

ssize_t write(int descriptor, const void *from, size_t size) {
    FILE *stream = fdopen(descriptor, "w");
    return stream && fwrite(from, 1, size, stream) == size ? size : -1;
}

off_t lseek(int descriptor, off_t offset, int origin) {
    FILE *stream = fdopen(descriptor, "");
    return stream && !fseek(stream, offset, origin) ? ftell(stream) : -1;
}

static int describe(const File *file, struct stat *status) {
    *status = (struct stat){.st_mode = file ? S_IFREG | 0644 : S_IFIFO | 0600, .st_nlink = 1, .st_size = file ? file->size : 0, .st_blksize = 4096};
    return 0;
}

int stat(const char *name, struct stat *status) { return __find_file(name) ? describe(__find_file(name), status) : -1; }
int lstat(const char *name, struct stat *status) { return stat(name, status); }

int fstat(int descriptor, struct stat *status) {
    FILE *stream = fdopen(descriptor, "");
    return stream ? describe(in_memory(stream) ? in_memory(stream)->file : NULL, status) : -1;
}

/* A file's name may hold any folders, so there is nothing to make. */
int mkdir(const char *name, mode_t mode) { return 0; }
int chmod(const char *name, mode_t mode) { return access(name, F_OK); }
char *getcwd(char *to, size_t size) { return to ? strncpy(to, "/", size) : strdup("/"); }
int isatty(int descriptor) { return errno = ENOTTY, 0; }
pid_t getpid(void) { return 1; }
pid_t fork(void) { return errno = ENOSYS, -1; }
unsigned sleep(unsigned seconds) { return 0; }
int usleep(useconds_t microseconds) { return 0; }
void _exit(int status) { __builtin_exit(status); }
