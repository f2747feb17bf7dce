/* Generated calls on paths and descriptors. */
#include "dice.h"
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *any_path(void) {
    return TEXT_OF("a", "b", "d", "e", "d/a", "d/e", "d/e/a", "./a", "d/../b", "e/", "a/", "d//a", "d/.", "");
}

static void describe(int result, const struct stat *status) {
    if (result) return;
    printf("%o %ld\n", status->st_mode, S_ISREG(status->st_mode) ? status->st_size : 0);
}

static void list(const char *path) {
    struct dirent **names;
    int count = scandir(path, &names, NULL, alphasort);
    for (int index = 0; index < count; index++) printf("%s ", names[index]->d_name);
    printf("%d\n", count);
}

int main(void) {
    umask(022);
    mkdir("inner", 0777);
    chdir("inner");
    for (int descriptor = 3; descriptor < 20; descriptor++) close(descriptor);
    for (int round = 0; round < ROUNDS; round++) {
        const char *path = any_path(), *other = any_path();
        int descriptor = 3 + below(5), size = below(6), origin = below(3), result;
        int flags = below(3) | ONE_OF(int, 0, O_CREAT, O_CREAT, O_CREAT | O_EXCL, O_TRUNC, O_APPEND);
        struct stat status, second;
        int is_file = fstat(descriptor, &status) || !S_ISDIR(status.st_mode);
        char bytes[8];
        printf("%s %s %d %d %o: ", path, other, descriptor, size, flags);
        switch (below(18)) {
        case 0: SHOW(mkdir(path, 0750)); break;
        case 1: SHOW(rmdir(path)); break;
        case 2: SHOW(unlink(path)); break;
        case 3: SHOW(rename(path, other)); break;
        case 4: SHOW(result = stat(path, &status)); describe(result, &status); break;
        case 5: case 6:
            SHOW(result = open(path, flags, 0664));
            if (result > 7) close(result);
            break;
        case 7: SHOW(close(descriptor)); break;
        case 8: SHOW(dup2(descriptor, 3 + size % 5)); break;
        case 9: SHOW(write(descriptor, "abcdef", size)); break;
        case 10: SHOW(result = read(descriptor, bytes, size)); show_bytes(bytes, result); break;
        case 11: SHOW(is_file ? lseek(descriptor, size - 2, origin) : 0); break;
        case 12: SHOW(ftruncate(descriptor, size)); break;
        case 13: SHOW(result = fstat(descriptor, &status)); describe(result, &status); break;
        case 14: SHOW(stat(path, &status) || stat(other, &second) ? 2 : status.st_ino == second.st_ino); break;
        case 15: list(path); break;
        case 16: SHOW(fcntl(descriptor, F_GETFL) & (O_ACCMODE | O_APPEND)); break;
        default:
            SHOW(result = dup(descriptor));
            if (result > 7) close(result);
        }
    }
}
