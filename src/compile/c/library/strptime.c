/* Dates from text. */
#include <ctype.h>
#include <internal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    const char *next;
    struct tm *date;
    /* What has to wait for the end, since its parts may come in any order. */
    int century, has_short_year, has_half_day, is_afternoon;
    int has_date, has_month, has_day, has_weekday, has_day_of_year;
} Reader;

static void skip_spaces(Reader *reader) {
    while (isspace(*reader->next)) reader->next++;
}

/* It stops before a digit that would make the number too large. */
static int read_number(Reader *reader, int *to, int least, int most, int added) {
    int n = 0;
    skip_spaces(reader);
    if (!isdigit(*reader->next)) return 0;
    for (int left = most; left && isdigit(*reader->next) && 10 * n <= most; left /= 10)
        n = 10 * n + *reader->next++ - '0';
    if (n < least || n > most) return 0;
    *to = n + added;
    return 1;
}

static int takes(Reader *reader, const char *word) {
    if (strncasecmp(reader->next, word, strlen(word))) return 0;
    reader->next += strlen(word);
    return 1;
}

static int read_name(Reader *reader, int *to, char *(*name)(int, int), int count) {
    for (int index = 0; index < count; index++)
        if (takes(reader, name(index, 0)) || takes(reader, name(index, 1))) return *to = index, 1;
    return 0;
}

static int read_offset(Reader *reader) {
    int hours, minutes = 0;
    skip_spaces(reader);
    if (*reader->next == 'Z') return reader->next++, reader->date->tm_gmtoff = 0, 1;
    int sign = takes(reader, "-") ? -1 : takes(reader, "+");
    if (!sign || !isdigit(reader->next[0]) || !isdigit(reader->next[1])) return 0;
    read_number(reader, &hours, 0, 99, 0);
    if (*reader->next == ':' && isdigit(reader->next[1])) reader->next++;
    if (isdigit(reader->next[0])) {
        if (!isdigit(reader->next[1]) || reader->next[0] > '5') return 0;
        read_number(reader, &minutes, 0, 59, 0);
    }
    reader->date->tm_gmtoff = sign * 60 * (60 * hours + minutes);
    return 1;
}

static int read_moment(Reader *reader) {
    if (!isdigit(*reader->next)) return 0;
    long long seconds = strtoll(reader->next, (char **)&reader->next, 10);
    return seconds == (time_t)seconds && localtime_r(&(time_t){seconds}, reader->date);
}

static int read_format(Reader *reader, const char *format);

static int convert(Reader *reader, int letter) {
    struct tm *date = reader->date;
    int unused;
    reader->has_date |= !!strchr("bBhCdemyY", letter);
    switch (letter) {
    case 'a':
    case 'A': return reader->has_weekday = read_name(reader, &date->tm_wday, __day_name, 7);
    case 'b':
    case 'B':
    case 'h': return reader->has_month = read_name(reader, &date->tm_mon, __month_name, 12);
    case 'c': return read_format(reader, "%a %b %e %T %Y");
    case 'C': return read_number(reader, &reader->century, 0, 99, 0);
    case 'd':
    case 'e': return reader->has_day = read_number(reader, &date->tm_mday, 1, 31, 0);
    case 'D':
    case 'x': return read_format(reader, "%m/%d/%y");
    case 'F': return read_format(reader, "%Y-%m-%d");
    case 'g':
    case 'G': return read_number(reader, &unused, 0, letter == 'g' ? 99 : 9999, 0);
    case 'H':
    case 'k': return reader->has_half_day = 0, read_number(reader, &date->tm_hour, 0, 23, 0);
    case 'I':
    case 'l': return reader->has_half_day = read_number(reader, &date->tm_hour, 1, 12, 0);
    case 'j': return reader->has_day_of_year = read_number(reader, &date->tm_yday, 1, 366, -1);
    case 'm': return reader->has_month = read_number(reader, &date->tm_mon, 1, 12, -1);
    case 'M': return read_number(reader, &date->tm_min, 0, 59, 0);
    case 'n':
    case 't': return skip_spaces(reader), 1;
    case 'p': return (reader->is_afternoon = takes(reader, "PM")) || takes(reader, "AM");
    case 'r': return read_format(reader, "%I:%M:%S %p");
    case 'R': return read_format(reader, "%H:%M");
    case 's': return read_moment(reader);
    case 'S': return read_number(reader, &date->tm_sec, 0, 61, 0);
    case 'T':
    case 'X': return read_format(reader, "%H:%M:%S");
    case 'u':
    case 'w':
        if (!read_number(reader, &date->tm_wday, letter == 'u', 6 + (letter == 'u'), 0)) return 0;
        date->tm_wday %= 7;
        return reader->has_weekday = 1;
    case 'U':
    case 'V':
    case 'W': return read_number(reader, &unused, 0, 53, 0);
    case 'y':
        if (!read_number(reader, &date->tm_year, 0, 99, 0)) return 0;
        /* POSIX puts the turn of the century there. */
        if (date->tm_year < 69) date->tm_year += 100;
        return reader->has_short_year = 1;
    case 'Y':
        return reader->has_short_year = 0, read_number(reader, &date->tm_year, 0, 9999, -1900);
    case 'z': return read_offset(reader);
    case 'Z':
        for (skip_spaces(reader); *reader->next && !isspace(*reader->next);) reader->next++;
        return 1;
    default: return letter == '%' && takes(reader, "%");
    }
}

static int read_format(Reader *reader, const char *format) {
    for (; *format; format++) {
        if (isspace(*format)) {
            skip_spaces(reader);
        } else if (*format != '%') {
            if (*reader->next++ != *format) return 0;
        } else {
            format += 1 + strspn(format + 1, "_-^#0123456789EO");
            if (!*format || !convert(reader, *format)) return 0;
        }
    }
    return 1;
}

/* Works out what the text has left out, as far as glibc does. */
static void complete(const Reader *reader, struct tm *date) {
    if (reader->has_half_day) date->tm_hour = date->tm_hour % 12 + 12 * reader->is_afternoon;
    if (reader->century >= 0)
        date->tm_year =
            100 * (reader->century - 19) + (reader->has_short_year ? date->tm_year % 100 : 0);
    if (!reader->has_date) return;
    int start = __first_day(date->tm_year, 0), month = 0;
    if (reader->has_day_of_year && !reader->has_weekday) {
        while (month < 11 && __first_day(date->tm_year, month + 1) <= start + date->tm_yday)
            month++;
        if (!reader->has_month) date->tm_mon = month;
        if (!reader->has_day)
            date->tm_mday = start + date->tm_yday - __first_day(date->tm_year, month) + 1;
    }
    if ((unsigned)date->tm_mon > 11) return;
    int day = __first_day(date->tm_year, date->tm_mon) + date->tm_mday - 1;
    if (!reader->has_weekday) date->tm_wday = (day % 7 + 11) % 7;
    if (!reader->has_day_of_year) date->tm_yday = day - start;
}

char *strptime(const char *text, const char *format, struct tm *date) {
    Reader reader = {text, date, .century = -1};
    if (!read_format(&reader, format)) return NULL;
    complete(&reader, date);
    return (char *)reader.next;
}
