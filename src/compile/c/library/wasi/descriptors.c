/* What WASI does with a descriptor: reading, writing, seeking and closing. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>
#include <wasi/wasi.h>

typedef struct {
    unsigned offset, size;
} Buffer;

Folder **__wasi_folders;

/* Whether a read is sure not to wait. */
static int has_input(int descriptor) {
    return poll(&(struct pollfd){descriptor, POLLIN}, 1, 0) > 0;
}

/* It stops where a buffer is not filled. A failure after the first bytes is left for the next call.
 */
int __wasi_fd_read(int descriptor, unsigned first, unsigned count, unsigned result) {
    ARRAY(Buffer, buffer, first, count);
    POINTER(unsigned, total, result);
    if (!__opening(descriptor) || folder_of(descriptor)) return BAD_DESCRIPTOR;
    unsigned done = 0;
    for (; count; count--, buffer++) {
        unsigned size = buffer->size;
        ARRAY(byte, to, buffer->offset, size);
        if (HOSTED && done && !has_input(descriptor)) break;
        int got = size ? read(descriptor, to, size) : 0;
        if (got < 0 && !done) return __wasi_error();
        if (got > 0) done += got;
        if (got != size) break;
    }
    *total = done;
    return SUCCESS;
}

int __wasi_fd_write(int descriptor, unsigned first, unsigned count, unsigned result) {
    ARRAY(Buffer, buffer, first, count);
    POINTER(unsigned, total, result);
    if (!__opening(descriptor)) return BAD_DESCRIPTOR;
    unsigned done = 0;
    for (; count; count--, buffer++) {
        ARRAY(byte, from, buffer->offset, buffer->size);
        if (buffer->size && write(descriptor, from, buffer->size) < 0) return __wasi_error();
        done += buffer->size;
    }
    *total = done;
    return SUCCESS;
}

/* No file has 2 GiB. WASI numbers the origins as C does. */
static int seek(int descriptor, long long offset, int origin, off_t *position) {
    if (!__opening(descriptor) || folder_of(descriptor)) return BAD_DESCRIPTOR;
    if (offset != (off_t)offset) return INVALID;
    return outcome(*position = lseek(descriptor, offset, origin));
}

int __wasi_fd_seek(int descriptor, long long offset, int origin, unsigned result) {
    POINTER(u64, reached, result);
    off_t position;
    TRY(seek(descriptor, offset, origin, &position));
    *reached = position;
    return SUCCESS;
}

int __wasi_fd_tell(int descriptor, unsigned result) {
    return __wasi_fd_seek(descriptor, 0, SEEK_CUR, result);
}

typedef int Transfer(int descriptor, unsigned first, unsigned count, unsigned result);

static int aside(Transfer *transfer, int descriptor, unsigned first, unsigned count, u64 offset,
                 unsigned result) {
    off_t here, there;
    TRY(seek(descriptor, 0, SEEK_CUR, &here));
    TRY(seek(descriptor, offset, SEEK_SET, &there));
    int code = transfer(descriptor, first, count, result);
    lseek(descriptor, here, SEEK_SET);
    return code;
}

int __wasi_fd_pread(int descriptor, unsigned first, unsigned count, u64 offset, unsigned result) {
    return aside(__wasi_fd_read, descriptor, first, count, offset, result);
}

int __wasi_fd_pwrite(int descriptor, unsigned first, unsigned count, u64 offset, unsigned result) {
    return aside(__wasi_fd_write, descriptor, first, count, offset, result);
}

/* The folder's reader does not own its descriptor. */
static void forget_folder(int descriptor) {
    Folder *folder = folder_of(descriptor);
    if (!folder) return;
    free(folder->reader);
    free(folder->name);
    free(folder);
    __wasi_folders[descriptor] = NULL;
}

int __wasi_fd_close(int descriptor) {
    forget_folder(descriptor);
    return outcome(close(descriptor));
}

int __wasi_fd_renumber(int descriptor, int other) {
    if (!__opening(descriptor) || !__opening(other)) return BAD_DESCRIPTOR;
    if (descriptor == other) return SUCCESS;
    Folder *folder = folder_of(descriptor);
    forget_folder(other);
    if (folder) {
        free(folder->reader);
        folder->reader = NULL;
        __wasi_folders[other] = folder;
        __wasi_folders[descriptor] = NULL;
    }
    dup2(descriptor, other);
    return outcome(close(descriptor));
}

int __wasi_fd_sync(int descriptor) { return outcome(fsync(descriptor)); }
int __wasi_fd_datasync(int descriptor) { return outcome(fsync(descriptor)); }

int __wasi_fd_advise(int descriptor, u64 offset, u64 size, unsigned advice) {
    enum { LAST_ADVICE = 5 };
    if (!__opening(descriptor) || folder_of(descriptor)) return BAD_DESCRIPTOR;
    return advice > LAST_ADVICE ? INVALID : SUCCESS;
}
