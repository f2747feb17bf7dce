/* Signals and the timer. The host keeps those that wait, and hands one over in place of a reply.
   Without a host, a signal comes only from `raise`. */
#include <host.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#define BIT(number) (1u << (number))
#define UNCATCHABLE (BIT(SIGKILL) | BIT(SIGSTOP))
/* Nothing could continue a plain program, so it goes on at once. */
#define STOPPING (BIT(SIGSTOP) | BIT(SIGTSTP) | BIT(SIGTTIN) | BIT(SIGTTOU))
#define HARMLESS (BIT(SIGCHLD) | BIT(SIGCONT) | BIT(SIGURG) | BIT(SIGWINCH) | STOPPING)

static struct sigaction actions[NSIG];
static sigset_t caught, ignored, blocked, pending;

static int is_signal(int number) { return (unsigned)number - 1 < NSIG - 1 || (errno = EINVAL, 0); }

int sigemptyset(sigset_t *set) { return *set = 0; }
int sigfillset(sigset_t *set) { return *set = ~BIT(0), 0; }
int sigaddset(sigset_t *set, int number) { return is_signal(number) ? *set |= BIT(number), 0 : -1; }
int sigdelset(sigset_t *set, int number) {
    return is_signal(number) ? *set &= ~BIT(number), 0 : -1;
}
int sigismember(const sigset_t *set, int number) {
    return is_signal(number) ? *set >> number & 1 : -1;
}

static void run_handler(int number);

/* Puts the three sets in force, which may let a signal through. */
static void announce(void) {
    if (HOSTED) return (void)__ask('g', caught, ignored, blocked);
    for (sigset_t ready; (ready = pending & ~blocked);) {
        int number = __builtin_ctz(ready);
        pending &= ~BIT(number);
        if (caught & BIT(number)) run_handler(number);
        else if (~(ignored | HARMLESS) & BIT(number))
            __builtin_fault("the program raised a signal that it does not handle");
    }
}

static void run_handler(int number) {
    struct sigaction action = actions[number];
    sigset_t old = blocked;
    blocked |= action.sa_mask | (action.sa_flags & SA_NODEFER ? 0 : BIT(number));
    if (action.sa_flags & SA_RESETHAND) {
        actions[number].sa_handler = SIG_DFL;
        caught &= ~BIT(number);
    }
    if (HOSTED) announce();
    if (action.sa_flags & SA_SIGINFO) action.sa_sigaction(number, &(siginfo_t){number}, NULL);
    else action.sa_handler(number);
    blocked = old;
    announce();
}

/* A wait is cut short, and so is a read unless the handler restarts it. A raised signal has had
   its turn. */
static int on_signal(int letter, int number) {
    int restarts = actions[number].sa_flags & SA_RESTART;
    run_handler(number);
    return letter == 't' || (letter == 'r' && restarts);
}

/* `abort` does not ask whether its signal is blocked. */
static void on_abort(void) {
    blocked &= ~BIT(SIGABRT);
    if (caught & BIT(SIGABRT)) run_handler(SIGABRT);
}

int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
    if (!is_signal(number)) return -1;
    if (action && BIT(number) & UNCATCHABLE) return errno = EINVAL, -1;
    struct sigaction before = actions[number];
    if (action) {
        actions[number] = *action;
        caught &= ~BIT(number);
        ignored &= ~BIT(number);
        if (action->sa_handler == SIG_IGN) ignored |= BIT(number), pending &= ~BIT(number);
        else if (action->sa_handler != SIG_DFL) caught |= BIT(number);
        __on_abort = on_abort;
        if (HOSTED) __on_signal = on_signal, announce();
    }
    if (old) *old = before;
    return 0;
}

sighandler_t signal(int number, sighandler_t handler) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    return sigaction(number, &action, &action) ? SIG_ERR : action.sa_handler;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *old) {
    sigset_t before = blocked;
    if (set) {
        if ((unsigned)how > SIG_SETMASK) return errno = EINVAL, -1;
        blocked = how == SIG_BLOCK ? before | *set : how == SIG_UNBLOCK ? before & ~*set : *set;
        blocked &= ~UNCATCHABLE;
    }
    if (old) *old = before;
    announce();
    return 0;
}

void *__with_mask(sigjmp_buf place, int saves_mask) {
    place->__has_mask = saves_mask;
    place->__mask = blocked;
    return place;
}

void siglongjmp(sigjmp_buf place, int value) {
    if (place->__has_mask) sigprocmask(SIG_SETMASK, &place->__mask, NULL);
    longjmp(place, value);
}

int raise(int number) {
    if (!number) return 0;
    if (!is_signal(number)) return -1;
    if (HOSTED) __ask('b', number, 0, 0);
    else pending |= BIT(number), announce();
    return 0;
}

/* The program is the only process that it can name. */
int kill(pid_t process, int number) {
    return process == 0 || process == getpid() ? raise(number) : (errno = ESRCH, -1);
}

int pause(void) {
    if (HOSTED) __host_wait(FOR_EVER, 0, 0);
    return errno = EINTR, -1;
}

int sigsuspend(const sigset_t *set) {
    sigset_t old = blocked;
    blocked = *set & ~UNCATCHABLE;
    if (HOSTED && __ask('g', caught, ignored, blocked) != -EINTR) pause();
    blocked = old;
    announce();
    return errno = EINTR, -1;
}

/* Without `wanted` it only reads the timer. */
int setitimer(int which, const struct itimerval *wanted, struct itimerval *old) {
    struct itimerval before;
    if (!HOSTED) return errno = ENOSYS, -1;
    if (which != ITIMER_REAL) return errno = EINVAL, -1;
    __begin_question('a', wanted != NULL, 0, 0);
    if (wanted) __send_bytes(wanted, sizeof *wanted);
    __end_question();
    __receive_bytes(old ? old : &before, sizeof before);
    return 0;
}

int getitimer(int which, struct itimerval *now) { return setitimer(which, NULL, now); }

unsigned alarm(unsigned seconds) {
    struct itimerval timer = {.it_value = {seconds}};
    if (setitimer(ITIMER_REAL, &timer, &timer)) return 0;
    struct timeval left = timer.it_value;
    return left.tv_sec + (left.tv_usec >= 500000 || (left.tv_usec && !left.tv_sec));
}

useconds_t ualarm(useconds_t first, useconds_t interval) {
    struct itimerval timer = {{0, interval}, {0, first}};
    if (setitimer(ITIMER_REAL, &timer, &timer)) return -1;
    return timer.it_value.tv_sec * 1000000u + timer.it_value.tv_usec;
}
