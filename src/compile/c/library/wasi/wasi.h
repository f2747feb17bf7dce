/* WASI preview 1. Each function has the name of its import after `__wasi_`, takes offsets in the
   module's memory for pointers, and returns one of WASI's codes. */
#pragma once
#include <dirent.h>
#include <files.h>
#include <wasm/wasm.h>

/* The codes that are given without an `errno`. */
enum {
    SUCCESS,
    BAD_DESCRIPTOR = 8,
    BAD_ADDRESS = 21,
    INVALID = 28,
    NAME_TOO_LONG = 37,
    NO_MEMORY = 48,
    NOT_A_FOLDER = 54,
    NOT_A_SOCKET = 57,
    NOT_SUPPORTED = 58,
    NOT_CAPABLE = 76,
};

enum { RIGHT_TO_READ = 1 << 1, RIGHT_TO_WRITE = 1 << 6 };
enum { FLAG_APPEND = 1, FLAG_NONBLOCK = 4, FLAG_SYNC = 16, ALL_FLAGS = 31 };
enum { FOLLOWS_LINK = 1 };
enum { NANOSECONDS = 1000000000 };

/* The code for `errno`. */
int __wasi_error(void);
/* The same if a result is below 0, and else SUCCESS. */
static inline int outcome(int result) { return result < 0 ? __wasi_error() : SUCCESS; }

/* Declares a pointer to so many things in the module's memory, or returns from the function. */
#define ARRAY(type, name, offset, count) \
    type *name = \
        __wasm_bytes(offset, (count) > INT_MAX / sizeof(type) ? -1 : (count) * sizeof(type)); \
    if (!name) return BAD_ADDRESS
#define POINTER(type, name, offset) ARRAY(type, name, offset, 1)

/* Returns from the function unless a code is SUCCESS. */
#define TRY(code) \
    for (int failure = (code); failure;) return failure

/* What is known of a descriptor that leads to a folder. */
typedef struct {
    /* Set if the module has it from the start. */
    char *name;
    DIR *reader;
    /* How many entries that has given, and the last of them. */
    unsigned count;
    struct dirent *last;
    char path[];
} Folder;

/* By descriptor. */
extern Folder **__wasi_folders;
static inline Folder *folder_of(int descriptor) {
    return __wasi_folders && (unsigned)descriptor < FOPEN_MAX ? __wasi_folders[descriptor] : NULL;
}
int __wasi_note_folder(int descriptor, const char *path);

/* Declares the whole of a path that the module gives within a folder, or returns. */
#define PATH(name, folder, offset, length) \
    char name[PATH_MAX]; \
    TRY(__wasi_join(name, folder, offset, length))
int __wasi_join(char *to, int folder, unsigned offset, unsigned length);

/* WASI's number for the kind of file in an `st_mode`. */
int __wasi_kind(mode_t mode);
u64 __wasi_time(const struct timespec *time);
