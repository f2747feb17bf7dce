#ifndef _TIME_H
#define _TIME_H
#define __STDC_VERSION_TIME_H__ 202311L

#include <sys/types.h>

#define CLOCKS_PER_SEC 1000000L
#define TIME_UTC 1
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
#define CLOCK_MONOTONIC_RAW 4
#define CLOCK_REALTIME_COARSE 5
#define CLOCK_MONOTONIC_COARSE 6
#define CLOCK_BOOTTIME 7
#define TIMER_ABSTIME 1

struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
    long tm_gmtoff;
    const char *tm_zone;
};

#ifndef _TIMESPEC
#define _TIMESPEC
struct timespec {
    time_t tv_sec;
    long tv_nsec;
};
#endif

__attribute__((__needs_host__)) clock_t clock(void);
__attribute__((__needs_host__)) time_t time(time_t *result);
__attribute__((__needs_host__)) int clock_gettime(clockid_t clock, struct timespec *now);
int clock_getres(clockid_t clock, struct timespec *step);
__attribute__((__needs_host__)) int nanosleep(const struct timespec *wanted, struct timespec *left);
__attribute__((__needs_host__)) int clock_nanosleep(clockid_t clock, int flags,
                                                    const struct timespec *wanted,
                                                    struct timespec *left);
extern char *tzname[2];
extern long timezone;
extern int daylight;
void tzset(void);
double difftime(time_t end, time_t start);
struct tm *gmtime_r(const time_t *moment, struct tm *date);
struct tm *gmtime(const time_t *moment);
struct tm *localtime(const time_t *moment);
struct tm *localtime_r(const time_t *moment, struct tm *date);
time_t mktime(struct tm *date);
time_t timegm(struct tm *date);
char *strptime(const char *text, const char *format, struct tm *date);
size_t strftime(char *to, size_t size, const char *format, const struct tm *date);
char *asctime(const struct tm *date);
char *ctime(const time_t *moment);
char *asctime_r(const struct tm *date, char *to);
char *ctime_r(const time_t *moment, char *to);
__attribute__((__needs_host__)) int timespec_get(struct timespec *now, int base);
int timespec_getres(struct timespec *step, int base);

#endif
