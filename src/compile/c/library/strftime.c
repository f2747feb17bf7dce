/* Dates as text, with glibc's flags and widths. */
#include <ctype.h>
#include <internal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* One conversion. */
typedef struct {
    const struct tm *date;
    /* `pad` is the last of the flags `_`, `-` and `0`, if any. */
    int pad, width, swaps_case;
    int (*change_case)(int);
    /* The whole output. What goes beyond its room is only counted. */
    char *to;
    size_t room, length;
} Writer;

static void put(Writer *writer, int c) {
    if (writer->length < writer->room) writer->to[writer->length] = c;
    writer->length++;
}

static void pad_to(Writer *writer, int width, int length, int c) {
    for (; width > length && writer->length < writer->room; width--) put(writer, c);
}

static void put_bytes(Writer *writer, const char *text, int length) {
    pad_to(writer, writer->width, length, writer->pad == '0' ? '0' : ' ');
    for (; length; length--, text++)
        put(writer, writer->change_case ? writer->change_case(*text) : *text);
}

static void put_text(Writer *writer, const char *text) { put_bytes(writer, text, strlen(text)); }

static void put_name(Writer *writer, const char *name, int (*other_case)(int)) {
    if (writer->swaps_case) writer->change_case = other_case;
    put_text(writer, name);
}

static void put_number(Writer *writer, long long n, int digits, int usual_pad) {
    char text[24];
    int length = sprintf(text, "%lld", n), pad = writer->pad ? writer->pad : usual_pad;
    if (pad == '-') return put_text(writer, text);
    if (pad == '0' && n < 0) put(writer, '-');
    pad_to(writer, digits > writer->width ? digits : writer->width, length, pad == '0' ? '0' : ' ');
    for (const char *next = text + (pad == '0' && n < 0); *next; next++) put(writer, *next);
}

static void put_format(Writer *writer, const char *format) {
    char text[96];
    put_bytes(writer, text, strftime(text, sizeof text, format, writer->date));
}

/* ISO 8601 gives a week to the year of its Thursday. */
static int iso_week(const struct tm *date, int *year) {
    int start = __first_day(date->tm_year, 0),
        thursday = start + date->tm_yday + 3 - (date->tm_wday + 6) % 7;
    *year = date->tm_year + (thursday >= __first_day(date->tm_year, 12)) - (thursday < start);
    return (thursday - __first_day(*year, 0)) / 7 + 1;
}

static int within_century(int year) { return (year % 100 + 100) % 100; }

static void put_offset(Writer *writer, long seconds) {
    int minutes = (seconds < 0 ? -seconds : seconds) / 60;
    put_text(writer, seconds < 0 ? "-" : "+");
    put_number(writer, minutes / 60 * 100 + minutes % 60, 4, '0');
}

/* Says whether there is such a conversion. */
static int convert(Writer *writer, int letter) {
    const struct tm *date = writer->date;
    struct tm copy = *date;
    int iso_year, week = iso_week(date, &iso_year), hour = (date->tm_hour + 11) % 12 + 1;
    long long year = date->tm_year + 1900ll;
    switch (letter) {
    case 'a':
    case 'A': put_name(writer, __day_name(date->tm_wday, letter == 'a'), toupper); break;
    case 'b':
    case 'B':
    case 'h': put_name(writer, __month_name(date->tm_mon, letter != 'B'), toupper); break;
    case 'c': put_format(writer, "%a %b %e %T %Y"); break;
    case 'C': put_number(writer, (year - within_century(date->tm_year)) / 100, 1, '0'); break;
    case 'd': put_number(writer, date->tm_mday, 2, '0'); break;
    case 'D':
    case 'x': put_format(writer, "%m/%d/%y"); break;
    case 'e': put_number(writer, date->tm_mday, 2, '_'); break;
    case 'F': put_format(writer, "%Y-%m-%d"); break;
    case 'g': put_number(writer, within_century(iso_year), 2, '0'); break;
    case 'G': put_number(writer, iso_year + 1900ll, 1, '0'); break;
    case 'H': put_number(writer, date->tm_hour, 2, '0'); break;
    case 'I': put_number(writer, hour, 2, '0'); break;
    case 'j': put_number(writer, date->tm_yday + 1, 3, '0'); break;
    case 'k': put_number(writer, date->tm_hour, 2, '_'); break;
    case 'l': put_number(writer, hour, 2, '_'); break;
    case 'm': put_number(writer, date->tm_mon + 1, 2, '0'); break;
    case 'M': put_number(writer, date->tm_min, 2, '0'); break;
    case 'n': put_text(writer, "\n"); break;
    case 'P': writer->swaps_case = 1; /* fall through */
    case 'p': put_name(writer, date->tm_hour < 12 ? "AM" : "PM", tolower); break;
    case 'r': put_format(writer, "%I:%M:%S %p"); break;
    case 'R': put_format(writer, "%H:%M"); break;
    case 's': put_number(writer, mktime(&copy), 1, '-'); break;
    case 'S': put_number(writer, date->tm_sec, 2, '0'); break;
    case 't': put_text(writer, "\t"); break;
    case 'T':
    case 'X': put_format(writer, "%H:%M:%S"); break;
    case 'u': put_number(writer, (date->tm_wday + 6) % 7 + 1, 1, '0'); break;
    case 'U': put_number(writer, (date->tm_yday + 7 - date->tm_wday) / 7, 2, '0'); break;
    case 'V': put_number(writer, week, 2, '0'); break;
    case 'w': put_number(writer, date->tm_wday, 1, '0'); break;
    case 'W': put_number(writer, (date->tm_yday + 7 - (date->tm_wday + 6) % 7) / 7, 2, '0'); break;
    case 'y': put_number(writer, within_century(date->tm_year), 2, '0'); break;
    case 'Y': put_number(writer, year, 1, '0'); break;
    case 'z':
        if (date->tm_isdst >= 0) put_offset(writer, date->tm_gmtoff);
        break;
    case 'Z':
        put_name(writer,
                 date->tm_zone && *date->tm_zone ? date->tm_zone
                 : date->tm_isdst < 0            ? ""
                                                 : "UTC",
                 tolower);
        break;
    case '%': put_text(writer, "%"); break;
    default: return 0;
    }
    return 1;
}

/* `E` and `O` ask for a locale's other forms, which are the usual ones here. */
static int takes_modifier(int modifier, int letter) {
    return !modifier || !strchr(modifier == 'E' ? "aAbBdDeFgGhHIjklmMSUVwW" : "aAcDFxXY", letter);
}

size_t strftime(char *to, size_t room, const char *format, const struct tm *date) {
    size_t length = 0;
    for (; *format; format += *format != 0) {
        Writer writer = {.date = date, .to = to, .room = room, .length = length};
        const char *start = format;
        if (*format == '%') {
            while (*++format && strchr("_-0^#", *format)) {
                if (*format == '^') writer.change_case = toupper;
                else if (*format == '#') writer.swaps_case = 1;
                else writer.pad = *format;
            }
            writer.width = __read_count(&format);
        }
        int modifier = *start == '%' && (*format == 'E' || *format == 'O') ? *format++ : 0;
        /* What is no conversion is text. */
        if (*start != '%' || !takes_modifier(modifier, *format) || !convert(&writer, *format))
            put_bytes(&writer, start, format - start + (*format != 0));
        length = writer.length;
    }
    if (length >= room) return 0;
    to[length] = 0;
    return length;
}

char *asctime(const struct tm *date) {
    static char text[96];
    sprintf(text, "%s %s%3d %.2d:%.2d:%.2d %d\n", __day_name(date->tm_wday, 1),
            __month_name(date->tm_mon, 1), date->tm_mday, date->tm_hour, date->tm_min, date->tm_sec,
            date->tm_year + 1900);
    return text;
}

char *ctime(const time_t *moment) { return asctime(localtime(moment)); }
