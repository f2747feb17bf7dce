/* The calendar, in UTC. */
#include <internal.h>
#include <time.h>

/* The days count from March of the year 0. */
enum { SECONDS_A_DAY = 24 * 60 * 60, DAYS_BEFORE_1970 = 719468 };

char *tzname[2] = {"UTC", "UTC"};
long timezone;
int daylight;

void tzset(void) {}
double difftime(time_t end, time_t start) { return (double)end - start; }

static int floor_divide(int n, int divisor) { return n / divisor - (n % divisor < 0); }

/* Years are counted from March, so that a leap day comes last. */
int __first_day(int year, int month) {
    int extra_years = floor_divide(month - 2, 12);
    year += 1900 + extra_years, month -= 2 + 12 * extra_years;
    return 365 * year + floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400) +
           (153 * month + 2) / 5 - DAYS_BEFORE_1970;
}

struct tm *gmtime_r(const time_t *moment, struct tm *date) {
    int day = floor_divide(*moment, SECONDS_A_DAY), second = *moment - SECONDS_A_DAY * day,
        year = 71 + day / 365, month = 11;
    while (__first_day(year, 0) > day) year--;
    while (__first_day(year, month) > day) month--;
    *date = (struct tm){second % 60,   second / 60 % 60,
                        second / 3600, day - __first_day(year, month) + 1,
                        month,         year};
    date->tm_wday = (day % 7 + 11) % 7, date->tm_yday = day - __first_day(year, 0),
    date->tm_zone = "GMT";
    return date;
}

struct tm *gmtime(const time_t *moment) {
    static struct tm date;
    return gmtime_r(moment, &date);
}

static struct tm *made_local(struct tm *date) {
    date->tm_zone = "UTC";
    return date;
}

struct tm *localtime(const time_t *moment) {
    return made_local(gmtime(moment));
}
struct tm *localtime_r(const time_t *moment, struct tm *date) {
    return made_local(gmtime_r(moment, date));
}

time_t timegm(struct tm *date) {
    long long days = __first_day(date->tm_year, date->tm_mon) + (date->tm_mday - 1ll);
    long long seconds = ((days * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
    time_t moment = seconds;
    if (moment != seconds) return errno = EOVERFLOW, -1;
    gmtime_r(&moment, date);
    return moment;
}

/* As in glibc, a time that claims to be summer time is an hour ahead. */
time_t mktime(struct tm *date) {
    struct tm plain = *date;
    plain.tm_hour -= date->tm_isdst > 0;
    plain.tm_zone = NULL;
    time_t moment = timegm(&plain);
    if (plain.tm_zone) *date = *made_local(&plain);
    return moment;
}

char *__day_name(int day, int is_short) {
    static char *const names[][2] = {{"Sunday", "Sun"},    {"Monday", "Mon"},   {"Tuesday", "Tue"},
                                     {"Wednesday", "Wed"}, {"Thursday", "Thu"}, {"Friday", "Fri"},
                                     {"Saturday", "Sat"}};
    return (unsigned)day < 7 ? names[day][is_short] : "?";
}

char *__month_name(int month, int is_short) {
    static char *const names[][2] = {{"January", "Jan"}, {"February", "Feb"}, {"March", "Mar"},
                                     {"April", "Apr"},   {"May", "May"},      {"June", "Jun"},
                                     {"July", "Jul"},    {"August", "Aug"},   {"September", "Sep"},
                                     {"October", "Oct"}, {"November", "Nov"}, {"December", "Dec"}};
    return (unsigned)month < 12 ? names[month][is_short] : "?";
}
