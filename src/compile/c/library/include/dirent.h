#ifndef _DIRENT_H
#define _DIRENT_H

#include <sys/types.h>

#define NAME_MAX 255

typedef struct __folder DIR;
struct dirent {
    ino_t d_ino;
    unsigned char d_type;
    char d_name[NAME_MAX + 1];
};

#define DT_UNKNOWN 0
#define DT_FIFO 1
#define DT_CHR 2
#define DT_DIR 4
#define DT_BLK 6
#define DT_REG 8
#define DT_LNK 10
#define DT_SOCK 12

__attribute__((__opens__)) DIR *opendir(const char *name);
DIR *fdopendir(int descriptor);
struct dirent *readdir(DIR *folder);
void rewinddir(DIR *folder);
int closedir(DIR *folder);
int dirfd(DIR *folder);
int alphasort(const struct dirent **one, const struct dirent **other);
int scandir(const char *name, struct dirent ***list, int (*is_wanted)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **));

#endif
