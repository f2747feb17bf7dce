/* Waiting for input. Only the standard input can keep a program waiting, and only with a host. */
#include <host.h>
#include <poll.h>
#include <sys/select.h>

enum { NOT_OPEN, MAY_WAIT, READY };

static int reading_state(int descriptor) {
    int handle = __handle_of(descriptor);
    return handle == FAILED ? NOT_OPEN : HOSTED && IS_INPUT(handle) ? MAY_WAIT : READY;
}

/* 1 if there is input, 0 if the time is up, and -1 after a signal. */
static int wait_for(int wants_input, int seconds, int microseconds) {
    int result = HOSTED ? __host_wait(seconds, microseconds, wants_input) : 0;
    return result > 0 ? 1 : result;
}

static int wants_input(const struct pollfd *entry) {
    return entry->fd >= 0 && entry->events & POLLIN && reading_state(entry->fd) == MAY_WAIT;
}

int poll(struct pollfd *entries, nfds_t count, int milliseconds) {
    int is_any_ready = 0, wants_any = 0, ready = 0;
    for (struct pollfd *entry = entries; entry < entries + count; entry++) {
        int state = reading_state(entry->fd);
        entry->revents = entry->events & (state == READY ? POLLIN | POLLOUT : POLLOUT);
        if (state == NOT_OPEN) entry->revents = entry->fd < 0 ? 0 : POLLNVAL;
        is_any_ready |= entry->revents;
        wants_any |= wants_input(entry);
    }
    if (is_any_ready) milliseconds = 0;
    int seconds = milliseconds < 0 ? FOR_EVER : milliseconds / 1000;
    int has_input = wait_for(wants_any, seconds, milliseconds % 1000 * 1000);
    if (has_input < 0) return -1;
    for (struct pollfd *entry = entries; entry < entries + count; entry++) {
        if (has_input && wants_input(entry)) entry->revents |= POLLIN;
        ready += entry->revents != 0;
    }
    return ready;
}

static long long microseconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000ll + now.tv_nsec / 1000;
}

/* As on Linux, this leaves the rest of the time in `limit`. */
static int wait_within(int wants_input, struct timeval *limit) {
    if (!limit) return wait_for(wants_input, FOR_EVER, 0);
    if (limit->tv_sec < 0 || limit->tv_usec < 0) return errno = EINVAL, -1;
    if (!HOSTED || !(limit->tv_sec | limit->tv_usec)) return wait_for(wants_input, 0, 0);
    long long end = microseconds_now() + limit->tv_sec * 1000000ll + limit->tv_usec;
    int result = wait_for(wants_input, limit->tv_sec, limit->tv_usec);
    long long left = result ? end - microseconds_now() : 0;
    *limit = left > 0 ? (struct timeval){left / 1000000, left % 1000000} : (struct timeval){0};
    return result;
}

int select(int count, fd_set *reading, fd_set *writing, fd_set *failing, struct timeval *limit) {
    int ready = 0, waiting = 0;
    if (count > FD_SETSIZE) count = FD_SETSIZE;
    for (int descriptor = 0; descriptor < count; descriptor++) {
        int reads = reading && FD_ISSET(descriptor, reading);
        int writes = writing && FD_ISSET(descriptor, writing);
        if (!reads && !writes) continue;
        int state = reading_state(descriptor);
        if (state == NOT_OPEN) return -1;
        ready += writes + (reads && state == READY);
        waiting += reads && state == MAY_WAIT;
    }
    int has_input = ready ? wait_for(waiting, 0, 0) : wait_within(waiting, limit);
    if (has_input < 0) return -1;
    for (int descriptor = 0; waiting && !has_input && descriptor < count; descriptor++)
        if (FD_ISSET(descriptor, reading) && reading_state(descriptor) == MAY_WAIT)
            FD_CLR(descriptor, reading);
    if (failing) FD_ZERO(failing);
    return ready + has_input * waiting;
}
