/* Generated calls of strftime, strptime and their kin. */
#define _GNU_SOURCE
#include "dice.h"
#include <time.h>

static void show_date(const struct tm *date) {
    printf("%d-%d-%d %d:%d:%d %d %d\n", date->tm_year, date->tm_mon, date->tm_mday, date->tm_hour,
           date->tm_min, date->tm_sec, date->tm_wday, date->tm_yday);
}

int main(void) {
    static const char letters[] = "aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%Q";
    setenv("TZ", "UTC", 1);
    for (int round = 0; round < ROUNDS / 2; round++) {
        struct tm date = {below(200), below(70), below(30), below(40), below(30) - 9, 3 + below(130)};
        char format[40], text[100] = "";
        printf("%ld ", (long)(round % 2 ? timegm(&date) : mktime(&date)));
        sprintf(format, "%%%s%s%s%s%c", TEXT_OF("", "", "_", "-", "0"), TEXT_OF("", "", "^", "#"),
                TEXT_OF("", "", "1", "5", "12"), TEXT_OF("", "", "", "E", "O"), letters[below(sizeof letters - 1)]);
        /* These two are no conversions, and glibc changes their case. */
        if (strstr(format, "Eh") || strstr(format, "Eb")) continue;
        int length = strftime(text, ONE_OF(int, 100, 100, 4), format, &date);
        printf("%s [%.*s] %s", format, length, text, asctime(&date));

        const char *whole = TEXT_OF("%F %T", "%c", "%D %r", "%d %B %Y", "%Y%m%d%H%M", "%j %Y", "%s", "%a, %e %b %y %R %z");
        struct tm again = {0};
        strftime(text, sizeof text, whole, &date);
        if (!below(3) && strcmp(whole, "%s")) text[below(strlen(text))] = '7';
        const char *end = strptime(text, whole, &again);
        printf("%s: %d ", text, end ? (int)(end - text) : -1);
        if (end) show_date(&again);
    }
}
