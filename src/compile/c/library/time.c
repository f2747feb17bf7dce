/* The calendar, in UTC. */
#include <internal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

double difftime(time_t end, time_t start) { return (double)end - start; }

static int floor_divide(int n, int divisor) { return n / divisor - (n % divisor < 0); }

/* Days since 1970 at the start of a month, which may be out of range. Years are counted from March,
   so that a leap day comes last. */
static int first_day(int year, int month) {
    int extra_years = floor_divide(month - 2, 12);
    year += 1900 + extra_years, month -= 2 + 12 * extra_years;
    return 365 * year + floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400) + (153 * month + 2) / 5 - 719468;
}

struct tm *gmtime_r(const time_t *moment, struct tm *date) {
    int day = floor_divide(*moment, 86400), second = *moment - 86400 * day, year = 71 + day / 365, month = 11;
    while (first_day(year, 0) > day) year--;
    while (first_day(year, month) > day) month--;
    *date = (struct tm){second % 60, second / 60 % 60, second / 3600, day - first_day(year, month) + 1, month, year};
    date->tm_wday = (day % 7 + 11) % 7, date->tm_yday = day - first_day(year, 0), date->tm_zone = "UTC";
    return date;
}

struct tm *gmtime(const time_t *moment) {
    static struct tm date;
    return gmtime_r(moment, &date);
}

struct tm *localtime(const time_t *moment) { return gmtime(moment); }
struct tm *localtime_r(const time_t *moment, struct tm *date) { return gmtime_r(moment, date); }

time_t mktime(struct tm *date) {
    long long days = first_day(date->tm_year, date->tm_mon) + (date->tm_mday - 1ll);
    long long seconds = ((days * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
    time_t moment = seconds;
    if (moment != seconds) return errno = EOVERFLOW, -1;
    gmtime_r(&moment, date);
    return moment;
}

static const char *name_of(int index, int is_month) {
    static const char days[][10] = {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
    static const char months[][10] = {"January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December"};
    return (unsigned)index >= (is_month ? 12 : 7) ? "?" : is_month ? months[index] : days[index];
}

/* ISO 8601 gives a week to the year of its Thursday. */
static int iso_week(const struct tm *date, int *year) {
    int thursday = first_day(date->tm_year, 0) + date->tm_yday + 3 - (date->tm_wday + 6) % 7;
    *year = date->tm_year + (thursday >= first_day(date->tm_year, 12)) - (thursday < first_day(date->tm_year, 0));
    return (thursday - first_day(*year, 0)) / 7 + 1;
}

static void convert(char *to, size_t size, int letter, int is_bare, const struct tm *date) {
    const char *format = "%02d", *text = NULL;
    int n = 0, year, week = iso_week(date, &year);
    switch (letter) {
    case 'a': case 'A': text = name_of(date->tm_wday, 0); break;
    case 'b': case 'B': case 'h': text = name_of(date->tm_mon, 1); break;
    case 'c': text = "%a %b %e %T %Y"; break;
    case 'C': n = (date->tm_year + 1900) / 100; break;
    case 'd': n = date->tm_mday; break;
    case 'D': case 'x': text = "%m/%d/%y"; break;
    case 'e': n = date->tm_mday, format = "%2d"; break;
    case 'F': text = "%Y-%m-%d"; break;
    case 'g': n = (year + 1900) % 100; break;
    case 'G': n = year + 1900, is_bare = 1; break;
    case 'H': n = date->tm_hour; break;
    case 'I': n = (date->tm_hour + 11) % 12 + 1; break;
    case 'j': n = date->tm_yday + 1, format = "%03d"; break;
    case 'm': n = date->tm_mon + 1; break;
    case 'M': n = date->tm_min; break;
    case 'n': text = "\n"; break;
    case 'p': text = date->tm_hour < 12 ? "AM" : "PM"; break;
    case 'r': text = "%I:%M:%S %p"; break;
    case 'R': text = "%H:%M"; break;
    case 'S': n = date->tm_sec; break;
    case 't': text = "\t"; break;
    case 'T': case 'X': text = "%H:%M:%S"; break;
    case 'u': n = (date->tm_wday + 6) % 7 + 1, is_bare = 1; break;
    case 'U': n = (date->tm_yday + 7 - date->tm_wday) / 7; break;
    case 'V': n = week; break;
    case 'w': n = date->tm_wday, is_bare = 1; break;
    case 'W': n = (date->tm_yday + 7 - (date->tm_wday + 6) % 7) / 7; break;
    case 'y': n = (date->tm_year + 1900) % 100; break;
    case 'Y': n = date->tm_year + 1900, is_bare = 1; break;
    case 'z': text = "+0000"; break;
    case 'Z': text = "UTC"; break;
    default: n = letter, format = letter == '%' ? "%c" : "%%%c", is_bare = 0;
    }
    if (text) strftime(to, size, text, date);
    else snprintf(to, size, is_bare ? "%d" : format, n);
    if (strchr("abh", letter)) to[3] = 0;
}

size_t strftime(char *to, size_t size, const char *format, const struct tm *date) {
    size_t length = 0;
    for (; *format; format++) {
        char piece[48];
        piece[0] = *format, piece[1] = 0;
        if (*format == '%' && format[1]) {
            int is_bare = *++format == '-';
            format += format[1] && strchr("-EO", *format);
            convert(piece, sizeof piece, *format, is_bare, date);
        }
        for (char *next = piece; *next && length < size;) to[length++] = *next++;
    }
    if (length == size) return 0;
    to[length] = 0;
    return length;
}

char *asctime(const struct tm *date) {
    static char text[48];
    strftime(text, sizeof text, "%c\n", date);
    return text;
}

char *ctime(const time_t *moment) { return asctime(localtime(moment)); }
