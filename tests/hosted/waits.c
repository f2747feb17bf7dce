/* The clock, timers and signals. No result depends on how fast the machine is. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/select.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define SHOW(value) printf("%s = %d\n", #value, (int)(value))

static volatile sig_atomic_t rings, last;

static void ring(int number) { rings++, last = number; }

static long long microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000ll + now.tv_nsec / 1000;
}

int main(void) {
    SHOW(time(NULL) > 1700000000);
    long long start = microseconds();
    SHOW(usleep(20000)), SHOW(poll(NULL, 0, 10)), SHOW(microseconds() - start >= 30000);
    for (clock_t end = clock() + CLOCKS_PER_SEC / 100; clock() < end;) continue;

    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ring}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 5000}, {0, 5000}}, NULL);
    SHOW(sleep(100) > 0), SHOW(last), SHOW(pause() < 0 && errno == EINTR);
    SHOW(select(0, NULL, NULL, NULL, NULL));
    for (int goal = rings + 2; rings < goal;) time(NULL);
    alarm(100);
    SHOW(alarm(0) > 50);

    sigset_t set;
    signal(SIGUSR1, ring), sigemptyset(&set), sigaddset(&set, SIGUSR1);
    sigprocmask(SIG_BLOCK, &set, NULL), raise(SIGUSR1), SHOW(last);
    sigprocmask(SIG_UNBLOCK, &set, NULL), SHOW(last);
    signal(SIGTERM, SIG_IGN), SHOW(raise(SIGTERM));

    char c;
    struct pollfd input = {0, POLLIN};
    SHOW(isatty(0)), SHOW(poll(&input, 1, -1)), SHOW(read(0, &c, 1)), SHOW(c), SHOW(read(0, &c, 1));
    return 0;
}
