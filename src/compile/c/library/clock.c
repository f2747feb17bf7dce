/* The time, and sleep. Without a host there is no clock, and sleep is over at once. */
#include <host.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum { MILLION = 1000000, BILLION = 1000000000 };
/* The host's clocks. */
enum { DATE, STEADY, WORK };

static int host_clock(clockid_t clock) {
    if (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE) return DATE;
    return clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID ? WORK : STEADY;
}

static struct timespec read_clock(int clock) {
    struct timespec now;
    __ask('t', clock, 0, 0);
    now.tv_sec = __receive_word();
    now.tv_nsec = __receive_word();
    return now;
}

time_t time(time_t *result) {
    time_t now = HOSTED ? read_clock(DATE).tv_sec : -1;
    return result ? *result = now : now;
}

clock_t clock(void) {
    if (!HOSTED) return -1;
    struct timespec now = read_clock(WORK);
    return (unsigned)now.tv_sec * MILLION + (unsigned)now.tv_nsec / 1000;
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    if (!HOSTED) return *now = (struct timespec){0}, errno = ENOSYS, -1;
    if ((unsigned)clock > CLOCK_BOOTTIME) return errno = EINVAL, -1;
    *now = read_clock(host_clock(clock));
    return 0;
}

int clock_getres(clockid_t clock, struct timespec *step) {
    if (step) *step = (struct timespec){0, 1};
    return 0;
}

int gettimeofday(struct timeval *now, void *zone) {
    if (!HOSTED) return *now = (struct timeval){0}, errno = ENOSYS, -1;
    struct timespec exact = read_clock(DATE);
    if (now) *now = (struct timeval){exact.tv_sec, (unsigned)exact.tv_nsec / 1000};
    if (zone) *(struct timezone *)zone = (struct timezone){0};
    return 0;
}

/* Or no time, if the second is later. */
static struct timespec difference(struct timespec end, struct timespec start) {
    struct timespec span = {end.tv_sec - start.tv_sec, end.tv_nsec - start.tv_nsec};
    if (span.tv_nsec < 0) span.tv_nsec += BILLION, span.tv_sec--;
    return span.tv_sec < 0 ? (struct timespec){0} : span;
}

int nanosleep(const struct timespec *wanted, struct timespec *left) {
    if (!HOSTED) return 0;
    struct timespec span = *wanted, start;
    if (span.tv_sec < 0 || (unsigned)span.tv_nsec >= BILLION) return errno = EINVAL, -1;
    if (left) start = read_clock(STEADY);
    if (!__host_wait(span.tv_sec, (span.tv_nsec + 999u) / 1000, 0)) return 0;
    if (left) *left = difference(span, difference(read_clock(STEADY), start));
    return -1;
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *wanted,
                    struct timespec *left) {
    struct timespec span = *wanted;
    if (HOSTED && flags & TIMER_ABSTIME) {
        span = difference(span, read_clock(host_clock(clock)));
        left = NULL;
    }
    return nanosleep(&span, left) ? errno : 0;
}

unsigned sleep(unsigned seconds) {
    struct timespec span = {seconds > INT_MAX ? INT_MAX : seconds};
    return HOSTED && nanosleep(&span, &span) ? span.tv_sec : 0;
}

int usleep(useconds_t microseconds) { return HOSTED ? __host_wait(0, microseconds, 0) : 0; }
