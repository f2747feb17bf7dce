#include "check.h"
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static char text[99];
static char *all_of(const char *name) {
    FILE *file = fopen(name, "rb");
    text[fread(text, 1, 98, file)] = 0;
    fclose(file);
    return text;
}

static void devices_and_descriptors(void) {
    FILE *null = fopen("/dev/null", "w+"), *full = fopen("/dev/full", "w");
    IS(EOF, (fputs("lost", null), rewind(null), getc(null)));
    setvbuf(full, NULL, _IONBF, 0);
    IS(ENOSPC, fprintf(full, "%d", 1) < 0 && ferror(full) ? errno : 0);
    IS(EOF, fputc('a', stdin));
    IS(1, getc(stdout) == EOF && ferror(stdout) && !ferror(stderr));
    clearerr(stdout);
    for (int n = 0; n < 300; n++) ungetc(n % 100, stdin);
    IS(99, getchar());
    char path[] = "/tmp/check-XXXXXX";
    fflush(stdout);
    int kept = dup(1), descriptor = mkstemp(path);
    dup2(descriptor, 1);
    printf("%d", 12), fflush(stdout);
    FILE *named = fopen("/dev/stdout", "a");
    fputs("3", named), fclose(named);
    dup2(kept, 1);
    TEXT("123", all_of(path));
    IS(0, unlink(path) | close(descriptor) | close(kept) | fclose(null) | fclose(full));
    IS(EBADF, dprintf(descriptor, "x") < 0 ? errno : 0);
    char here[200], there[200];
    getcwd(here, sizeof here);
    IS(0, mkdir("sub", 0777) | chdir("sub"));
    TEXT("/sub", getcwd(there, sizeof there) + strlen(here));
    IS(0, chdir(here) | rmdir(there));
}

int main(void) {
    devices_and_descriptors();
    FILE *file;
    char *line = NULL;
    size_t room;
    int n, descriptor;
    struct stat status;
    IS(ENOENT, fopen("none", "r") ? 0 : errno);
    IS(9, fprintf(file = fopen("a", "w"), "%d b\ncdef", 12));
    IS(EOF, fgetc(file));
    IS(1, !!ferror(file));
    TEXT("12 b\ncdef", (fclose(file), all_of("./a")));
    IS(0, fopen("a", "wx"));
    IS(12, (fscanf(file = fopen("a", "r+"), "%d", &n), n));
    IS(2, ftell(file));
    IS(3, getline(&line, &room, file));
    TEXT("cd", fgets(text, 3, file));
    IS('!', (ungetc('!', file), getc(file)));
    IS(0, fread(text, 3, 1, file));
    IS(1, !!feof(file));
    IS(0, (ungetc('x', file), feof(file)));
    IS(-1, fseek(file, -1, SEEK_SET));
    TEXT("12 b\ncdXYZ", (fseek(file, -2, SEEK_END), fputs("XYZ", file), fclose(file), all_of("a")));
    TEXT("12 b\ncdXYZ+", (file = fopen("a", "a"), rewind(file), putc('+', file), fclose(file), all_of("a")));
    IS(11, (rename("a", "b"), stat("b", &status), status.st_size));
    IS(-1, access("a", F_OK));
    IS('1', (file = fopen("b", "r"), remove("b"), getc(file)));
    IS(0, (fseek(file = tmpfile(), 5, SEEK_SET), putc(1, file), rewind(file), getc(file)));
    IS(3, write(descriptor = open("c", O_CREAT | O_RDWR, 0600), "abc", 3));
    IS(2, (lseek(descriptor, 1, SEEK_SET), read(descriptor, text, 9)));
    IS(-1, (close(descriptor), read(descriptor, text, 1)));
    IS('a', (freopen("c", "r", stdin), getchar()));
    IS(1, fileno(stdout));
    IS(-2, ({ FILE *words = tmpfile(); putw(1, words), putw(-2, words), fseeko(words, 4, SEEK_SET); getw(words); }));
    DONE;
}
