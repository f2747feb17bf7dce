/* A file's permissions, time and owner. Only a file on a host's disk keeps the first two. */
#include <fcntl.h>
#include <host.h>
#include <sys/time.h>
#include <unistd.h>
#include <utime.h>

/* What the host is asked to set. */
enum { PERMISSIONS, TIME, TIME_TO_NOW, NOTHING };

static int set(int descriptor, int what, int value) {
    int handle = __handle_of(descriptor);
    if (handle == FAILED) return -1;
    return HOSTED && handle >= 0 && what != NOTHING ? __checked(__ask('p', handle, what, value)) : 0;
}

static int set_by_name(const char *name, int what, int value) {
    if (!HOSTED) return access(name, F_OK);
    int descriptor = open(name, O_RDONLY);
    if (descriptor < 0) return -1;
    int result = set(descriptor, what, value);
    return close(descriptor) | result;
}

int chmod(const char *name, mode_t mode) { return set_by_name(name, PERMISSIONS, mode); }
int fchmod(int descriptor, mode_t mode) { return set(descriptor, PERMISSIONS, mode); }

/* It has no effect, as the mode that is given to `open` has none. */
mode_t umask(mode_t mask) {
    static mode_t kept = 022;
    mode_t old = kept;
    kept = mask & 0777;
    return old;
}

static int kind_of(const struct timespec times[2]) {
    if (!times || times[1].tv_nsec == UTIME_NOW) return TIME_TO_NOW;
    return times[1].tv_nsec == UTIME_OMIT ? NOTHING : TIME;
}

int futimens(int descriptor, const struct timespec times[2]) {
    return set(descriptor, kind_of(times), times ? times[1].tv_sec : 0);
}

int utimensat(int folder, const char *name, const struct timespec times[2], int flags) {
    if (folder != AT_FDCWD || flags) return errno = ENOSYS, -1;
    return set_by_name(name, kind_of(times), times ? times[1].tv_sec : 0);
}

int utimes(const char *name, const struct timeval times[2]) {
    return set_by_name(name, times ? TIME : TIME_TO_NOW, times ? times[1].tv_sec : 0);
}

int utime(const char *name, const struct utimbuf *times) {
    return set_by_name(name, times ? TIME : TIME_TO_NOW, times ? times->modtime : 0);
}

static int keep_owner(uid_t user, gid_t group) {
    return (user == USER || user == -1u) && (group == USER || group == -1u) ? 0 : (errno = EPERM, -1);
}

int chown(const char *name, uid_t user, gid_t group) { return access(name, F_OK) ? -1 : keep_owner(user, group); }

int fchown(int descriptor, uid_t user, gid_t group) {
    return set(descriptor, NOTHING, 0) ? -1 : keep_owner(user, group);
}
