/* WASI's clocks, and waiting for one or for input. */
#include <time.h>
#include <wasi/wasi.h>

/* WASI numbers its four clocks as C does. */
enum { LAST_CLOCK = 3 };
enum { CLOCK_EVENT, READ_EVENT, WRITE_EVENT };
enum { IS_ABSOLUTE = 1 };

typedef struct {
    u64 token;
    byte kind, padding[7];
    /* A clock, or a descriptor. */
    unsigned subject, more_padding;
    u64 time, precision;
    unsigned short flags, last_padding[3];
} Wish;

typedef struct {
    u64 token;
    unsigned short error, kind;
    unsigned padding;
    u64 bytes, flags;
} Event;

u64 __wasi_time(const struct timespec *time) {
    return (u64)(unsigned)time->tv_sec * NANOSECONDS + time->tv_nsec;
}

static int read_clock(unsigned clock, u64 *time) {
    struct timespec now;
    if (clock > LAST_CLOCK) return INVALID;
    TRY(outcome(clock_gettime(clock, &now)));
    *time = __wasi_time(&now);
    return SUCCESS;
}

int __wasi_clock_time_get(unsigned clock, u64 precision, unsigned result) {
    POINTER(u64, time, result);
    return read_clock(clock, time);
}

int __wasi_clock_res_get(unsigned clock, unsigned result) {
    POINTER(u64, step, result);
    *step = 1;
    return clock > LAST_CLOCK ? INVALID : SUCCESS;
}

static int may_wait(const Wish *wish) {
    int handle = wish->kind == READ_EVENT ? __handle_of(wish->subject) : -1;
    return HOSTED && IS_INPUT(handle);
}

/* How long it is until an event that needs no input. Without a host, that is no time at all. */
static u64 time_left(const Wish *wish) {
    u64 now = 0;
    if (!HOSTED || wish->kind != CLOCK_EVENT || wish->subject > LAST_CLOCK) return 0;
    if (wish->flags & IS_ABSOLUTE) read_clock(wish->subject, &now);
    return wish->time > now ? wish->time - now : 0;
}

/* As `__host_wait`. */
static int wait_for(u64 span, int wants_input) {
    if (!HOSTED) return 0;
    if (span / NANOSECONDS > INT_MAX) return __host_wait(FOR_EVER, 0, wants_input);
    return __host_wait(span / NANOSECONDS, (span % NANOSECONDS + 999) / 1000, wants_input);
}

int __wasi_poll_oneoff(unsigned wishes_at, unsigned events_at, unsigned count, unsigned result) {
    ARRAY(Wish, wishes, wishes_at, count);
    ARRAY(Event, events, events_at, count);
    POINTER(unsigned, event_count, result);
    if (!count) return INVALID;
    u64 span = -1;
    int wants_input = 0;
    for (Wish *wish = wishes; wish < wishes + count; wish++) {
        if (wish->kind > WRITE_EVENT) return INVALID;
        u64 left = may_wait(wish) ? (wants_input = 1, -1ull) : time_left(wish);
        if (left < span) span = left;
    }
    int waiting = wait_for(span, wants_input);
    if (waiting < 0) return __wasi_error();
    unsigned found = 0;
    for (Wish *wish = wishes; wish < wishes + count; wish++) {
        /* A time that is counted from the call has passed only if the wait has run its course. */
        u64 passed = waiting || wish->flags & IS_ABSOLUTE ? 0 : span;
        if (may_wait(wish) ? !waiting : time_left(wish) > passed) continue;
        Event event = {wish->token, SUCCESS, wish->kind};
        if (wish->kind == CLOCK_EVENT) event.error = wish->subject > LAST_CLOCK ? INVALID : SUCCESS;
        else if (!__opening(wish->subject)) event.error = BAD_DESCRIPTOR;
        else event.bytes = may_wait(wish) ? waiting - 1 : 1;
        events[found++] = event;
    }
    *event_count = found;
    return SUCCESS;
}
