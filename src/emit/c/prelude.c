#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#ifdef __GNUC__
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define NO_RETURN __attribute__((noreturn, cold))
#define NO_INLINE __attribute__((noinline))
#else
#define RARELY(condition) (condition)
#define NO_RETURN
#define NO_INLINE
#endif

/* From C11 on, clang may drop a loop that neither ends nor does I/O. */
#ifdef __clang__
#define MAY_NOT_END() __asm__ __volatile__("")
#else
#define MAY_NOT_END() (void)0
#endif

static NO_RETURN void stop(const char *message)
{
    fflush(stdout);
    fprintf(stderr, "error: %s\n", message);
    exit(1);
}

static NO_RETURN void stop_writing(void)
{
#ifdef EPIPE
    if (errno == EPIPE) exit(0); /* The reader has had enough. */
#endif
    stop("cannot write output");
}

static void flush(void)
{
    if (fflush(stdout) == EOF) stop_writing();
}

/* Cell 0 of a zeroed tape. The pointer is checked to stay within REACH cells of it, and no access
   lands more than MARGIN cells further. */
static cell *cell_zero;

static NO_INLINE void start(void)
{
    cell *tape = NULL;
    if (REACH < PTRDIFF_MAX / 2 / sizeof(cell) - MARGIN)
        tape = calloc(2 * (size_t)(REACH + MARGIN) + 1, sizeof(cell));
    if (!tape) stop("not enough memory for the tape");
    cell_zero = tape + (size_t)(REACH + MARGIN);
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
#endif
}

static int finish(void)
{
    flush();
    free(cell_zero - (size_t)(REACH + MARGIN));
    return 0;
}
