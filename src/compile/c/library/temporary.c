/* Names for temporary files and folders. */
#include <fcntl.h>
#include <files.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LETTERS = 6, OWNER_ONLY = 0600 };

char *tmpnam(char *name) {
    static char own[L_tmpnam];
    static int count;
    sprintf(name = name ? name : own, TEMPORARY "%d", count++);
    return name;
}

/* Where the letters go, or NULL. */
static char *gap_in(char *pattern, int suffix) {
    size_t length = strlen(pattern);
    if (suffix < 0 || length < LETTERS + suffix) return errno = EINVAL, NULL;
    char *gap = pattern + length - suffix - LETTERS;
    return strncmp(gap, "XXXXXX", LETTERS) ? errno = EINVAL, NULL : gap;
}

static void fill(char *gap) {
    static unsigned count;
    for (unsigned place = LETTERS, rest = count++; place--; rest /= 26)
        gap[place] = 'a' + rest % 26;
}

/* The host's /tmp is seldom among the folders that a program may use, so the memory's serves. */
static int make_in_memory(const char *path, mode_t mode) {
    Place place;
    if (errno != EACCES || strncmp(path, "/tmp/", 5) || __checked(__locate(path, &place))) return 0;
    File *file = __new_file(&place, mode);
    return file && (file->is_temporary = 1);
}

int mkostemps(char *pattern, int suffix, int flags) {
    flags = (flags & ~O_ACCMODE) | O_RDWR;
    for (char *gap = gap_in(pattern, suffix); gap;) {
        fill(gap);
        int descriptor = open(pattern, flags | O_CREAT | O_EXCL, OWNER_ONLY);
        if (descriptor >= 0) return descriptor;
        if (HOSTED && make_in_memory(pattern, S_IFREG | OWNER_ONLY)) return open(pattern, flags);
        if (errno != EEXIST) break;
    }
    return -1;
}

int mkstemp(char *pattern) { return mkostemps(pattern, 0, 0); }
int mkstemps(char *pattern, int suffix) { return mkostemps(pattern, suffix, 0); }
int mkostemp(char *pattern, int flags) { return mkostemps(pattern, 0, flags); }

char *mkdtemp(char *pattern) {
    for (char *gap = gap_in(pattern, 0); gap;) {
        fill(gap);
        if (!mkdir(pattern, S_IRWXU) || (HOSTED && make_in_memory(pattern, S_IFDIR | S_IRWXU)))
            return pattern;
        if (errno != EEXIST) break;
    }
    return NULL;
}

char *mktemp(char *pattern) {
    char *gap = gap_in(pattern, 0);
    if (!gap) *pattern = 0;
    else do
            fill(gap);
        while (!access(pattern, F_OK));
    return pattern;
}
