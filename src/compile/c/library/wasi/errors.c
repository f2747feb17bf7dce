/* From `errno` to WASI's codes, and the calls that can only fail. */
#include <wasi/wasi.h>

/* All that the library or a host gives. */
static const byte codes[] = {
    [EPERM] = 63,  [ENOENT] = 44,    [EINTR] = 27,  [EIO] = 29,       [ENXIO] = 60,
    [EBADF] = 8,   [EAGAIN] = 6,     [ENOMEM] = 48, [EACCES] = 2,     [EFAULT] = 21,
    [EBUSY] = 10,  [EEXIST] = 20,    [EXDEV] = 75,  [ENODEV] = 43,    [ENOTDIR] = 54,
    [EISDIR] = 31, [EINVAL] = 28,    [EMFILE] = 33, [ENOTTY] = 59,    [EFBIG] = 22,
    [ENOSPC] = 51, [ESPIPE] = 70,    [EROFS] = 69,  [EPIPE] = 64,     [ENAMETOOLONG] = 37,
    [ENOSYS] = 52, [ENOTEMPTY] = 55, [ELOOP] = 32,  [EOVERFLOW] = 61,
};

int __wasi_error(void) {
    return (unsigned)errno < sizeof codes && codes[errno] ? codes[errno] : codes[EIO];
}

static int no_socket(int descriptor) {
    return __opening(descriptor) ? NOT_A_SOCKET : BAD_DESCRIPTOR;
}

int __wasi_sock_accept(int descriptor) { return no_socket(descriptor); }
int __wasi_sock_recv(int descriptor) { return no_socket(descriptor); }
int __wasi_sock_send(int descriptor) { return no_socket(descriptor); }
int __wasi_sock_shutdown(int descriptor) { return no_socket(descriptor); }

/* What a descriptor may do is settled when it is opened. */
int __wasi_fd_fdstat_set_rights(int descriptor) {
    return __opening(descriptor) ? NOT_SUPPORTED : BAD_DESCRIPTOR;
}
