/* Bytes that cannot be foreseen, which only a host has. */
#include <host.h>
#include <sys/random.h>

enum { RANDOM_HANDLE = 4, MOST_ENTROPY = 256 };

ssize_t getrandom(void *to, size_t size, unsigned flags) {
    if (!HOSTED) return errno = ENOSYS, -1;
    for (int done = 0, count; done < size; done += count)
        if ((count = __host_read(RANDOM_HANDLE, (char *)to + done, size - done)) < 0) return -1;
    return size;
}

int getentropy(void *to, size_t size) {
    if (size > MOST_ENTROPY) return errno = EIO, -1;
    return getrandom(to, size, 0) < 0 ? -1 : 0;
}
