#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__unix__) || defined(__APPLE__)
#define HAS_POSIX
#include <poll.h>
#include <unistd.h>
#elif defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#endif

#ifdef __GNUC__
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define NO_RETURN __attribute__((noreturn, cold))
#define NO_INLINE __attribute__((noinline))
#define IN_ORDER() __asm__ __volatile__("" ::: "memory")
#else
#define RARELY(condition) (condition)
#define NO_RETURN
#define NO_INLINE
#define IN_ORDER() (void)0
#endif

/* From C11 on, clang may drop a loop that neither ends nor does I/O. */
#ifdef __clang__
#define MAY_NOT_END() __asm__ __volatile__("")
#else
#define MAY_NOT_END() (void)0
#endif

/* Output waits in a buffer of our own, because a signal handler may not flush the library's. */
static unsigned char unwritten[1 << 15];
static volatile sig_atomic_t unwritten_length;
static int flush_at = (int)sizeof unwritten - 1;

#ifdef HAS_POSIX
static volatile sig_atomic_t is_sending, ending_signal;

static void end_by_signal(int number)
{
    (void)number;
    signal(ending_signal, SIG_DFL);
    raise(ending_signal);
}

/* Whether a call that has failed should be made again. A stream that does not block is waited for. */
static int is_passing(int file)
{
    struct pollfd stream;
    if (errno != EAGAIN) return errno == EINTR;
    stream.fd = file;
    stream.events = file ? POLLOUT : POLLIN;
    return poll(&stream, 1, -1) >= 0 || errno == EINTR;
}

static int send_unwritten(void)
{
    long sent = 0, length;
    is_sending = 1;
    for (length = unwritten_length; sent < length;) {
        long count = (long)write(1, unwritten + sent, (size_t)(length - sent));
        if (count < 0 && !is_passing(1)) break;
        if (count > 0) sent += count;
    }
    unwritten_length = 0;
    is_sending = 0;
    if (ending_signal) end_by_signal(0);
    return sent == length;
}

static void handle(int number, void (*handler)(int))
{
    struct sigaction action;
    memset(&action, 0, sizeof action);
    sigemptyset(&action.sa_mask);
    action.sa_handler = handler;
    action.sa_flags = SA_NODEFER;
    sigaction(number, &action, NULL);
}

/* A second signal must not cut this short, since `timeout` sends two. */
static void deliver_and_end(int number)
{
    if (ending_signal) return;
    ending_signal = number;
    handle(SIGALRM, end_by_signal); /* for a reader that takes nothing */
    alarm(3);
    if (!is_sending) send_unwritten();
}

static void start_output(void)
{
    if (isatty(1)) flush_at = 1;
    if (signal(SIGINT, SIG_IGN) != SIG_IGN) handle(SIGINT, deliver_and_end);
    if (signal(SIGTERM, SIG_IGN) != SIG_IGN) handle(SIGTERM, deliver_and_end);
}
#else
static int send_unwritten(void)
{
    size_t length = (size_t)unwritten_length;
    unwritten_length = 0;
    return fwrite(unwritten, 1, length, stdout) == length && fflush(stdout) == 0;
}

static void start_output(void)
{
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    if (!_isatty(_fileno(stdout))) return;
#endif
    flush_at = 1;
}
#endif

static NO_RETURN void stop(const char *message)
{
    send_unwritten();
    fprintf(stderr, "error: %s\n", message);
    exit(1);
}

static void flush(void)
{
    if (send_unwritten()) return;
#ifdef EPIPE
    if (errno == EPIPE) exit(0); /* The reader has had enough, and SIGPIPE is ignored. */
#endif
    stop("cannot write output");
}

/* Cell 0 of a zeroed tape. The pointer is checked to stay within `reach` cells of it, and no access
   lands more than MARGIN cells further. */
static cell *cell_zero;
static uint64_t reach = REACH;

#define MOST_TAPE_BYTES (sizeof(size_t) < 8 ? 1ULL << 30 : 1ULL << 39)

/* The limit is no demand: where the system will not reserve that much, the tape is shorter. */
static NO_INLINE void start(void)
{
    start_output();
    for (;; reach /= 2) {
        cell *tape = NULL;
        if (reach < MOST_TAPE_BYTES / 2 / sizeof(cell))
            tape = calloc(2 * (size_t)(reach + MARGIN) + 1, sizeof(cell));
        if (tape) {
            cell_zero = tape + (size_t)(reach + MARGIN);
            return;
        }
        if (!reach) stop("not enough memory for the tape");
    }
}

static int finish(int status)
{
    flush();
    free(cell_zero - (size_t)(reach + MARGIN));
    return status;
}
