/* Prints what each call on files and folders gives. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

#define SHOW(call) (errno = 0, show(#call, (long)(call)))

static void show(const char *call, long result) {
    printf("%s = %ld %s\n", call, result, result < 0 ? strerror(errno) : "");
}

static void list(const char *name) {
    struct dirent **entries;
    int count = scandir(name, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) printf("%s%s ", entries[i]->d_name, entries[i]->d_type == DT_DIR ? "/" : "");
    printf("(%d)\n", count);
}

int main(void) {
    char text[32] = "";
    struct stat status;
    FILE *file = fopen("a", "w+");
    for (int c = 0; c < 1000; c++) putc(c, file);
    SHOW(ftell(file));
    SHOW(fseek(file, 255, SEEK_SET));
    SHOW(getc(file)), SHOW(getc(file)), SHOW(ungetc('x', file)), SHOW(ftell(file));
    SHOW(getc(file)), SHOW(fseek(file, 0, SEEK_CUR)), SHOW(fputs("mid", file) >= 0);
    SHOW(fseek(file, -4, SEEK_CUR)), SHOW(fread(text, 1, 4, file)), SHOW(text[1]);
    SHOW(fseek(file, -1, SEEK_END)), SHOW(fread(text, 1, 4, file)), SHOW(feof(file) != 0);
    SHOW(fseek(file, -1, SEEK_SET));
    SHOW(fclose(file));

    /* Two files and the input are read by turns. */
    FILE *one = fopen("a", "r"), *other = fopen("given", "r");
    unsigned sum = 0;
    for (int i = 0; i < 300; i++) sum = sum * 31 + getc(i % 7 ? one : i % 2 ? other : stdin);
    SHOW(sum >> 1), SHOW(putc('x', one)), SHOW(ferror(one) != 0);
    fclose(one), fclose(other);

    int descriptor = open("given", O_RDWR | O_APPEND);
    SHOW(write(descriptor, "+", 1)), SHOW(fstat(descriptor, &status)), SHOW(status.st_size);
    SHOW(ftruncate(descriptor, 3)), SHOW(lseek(descriptor, 1, SEEK_SET));
    SHOW(read(descriptor, text, 9)), SHOW(close(descriptor)), SHOW(close(descriptor));
    SHOW(open("given", O_WRONLY | O_CREAT | O_EXCL, 0644)), SHOW(open("none", O_RDONLY));
    SHOW(open("none/a", O_WRONLY | O_CREAT, 0644)), SHOW(open("a/b", O_RDONLY));

    SHOW(chmod("a", 0600)), SHOW(utime("a", &(struct utimbuf){1, 86400})), SHOW(chmod("none", 0600));
    SHOW(stat("a", &status)), SHOW(status.st_mode), SHOW(status.st_mtime), SHOW(status.st_uid == getuid());
    SHOW(chown("a", getuid(), -1)), SHOW(utime("a", NULL)), SHOW(stat("a", &status) || status.st_mtime < 1700000000);
    for (const char **path = (const char *[]){"", "/", "a", "/a", "a/", "a//b//", "/a/b/c", NULL}; *path; path++)
        printf("%s %s\n", dirname(strdup(*path)), basename(strdup(*path)));

    SHOW(mkdir("in", 0755)), SHOW(mkdir("in", 0755)), SHOW(rename("a", "in/b")), SHOW(rmdir("in"));
    SHOW(stat("in", &status)), SHOW(S_ISDIR(status.st_mode)), SHOW(open("in", O_WRONLY));
    SHOW(access("a", F_OK)), SHOW(chdir("given")), SHOW(chdir("in"));
    SHOW(stat("b", &status)), SHOW(status.st_size), SHOW(S_ISREG(status.st_mode));
    SHOW(mkdir("deep", 0755)), list("."), SHOW(remove("deep")), SHOW(chdir(".."));
    list("in"), list("none"), SHOW(unlink("in")), SHOW(unlink("none"));

    int saved = dup(1);
    fflush(stdout), dup2(open("log", O_WRONLY | O_CREAT, 0644), 1);
    puts("into the log"), fflush(stdout), dup2(saved, 1);
    SHOW(read(open("/dev/urandom", O_RDONLY), text, 20));
    SHOW(read(open("/dev/null", O_RDONLY), text, 20));
    fputs("never closed\n", fopen("last", "w"));
    return 0;
}
