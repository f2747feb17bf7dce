#include "check.h"
#include <getopt.h>
#include <inttypes.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

static int by_tens(const void *a, const void *b) { return *(int *)a / 10 - *(int *)b / 10; }
static int caught;
static void catch(int number) { caught = number; }

static char *options(int count, char **words) {
    static const struct option known[] = {{"name", required_argument, 0, 'n'}, {0}};
    char *end = printed;
    optind = opterr = 0;
    for (int c; (c = getopt_long(count, words, "ab:", known, 0)) != -1;) end += sprintf(end, "%c%s ", c, optarg ? optarg : "");
    while (optind < count) end += sprintf(end, "<%s>", words[optind++]);
    return printed;
}

static char *dated(const char *format, time_t moment) { return strftime(printed, 99, format, gmtime(&moment)), printed; }

int main(void) {
    int a[] = {31, 12, 30, 11}, key = 35;
    PRINTS("12 11 31 30", "%d %d %d %d", a[0], a[1], a[2], (qsort(a, 4, 4, by_tens), a[3]));
    IS(3, *(int *)bsearch(&key, a, 4, 4, by_tens) / 10);
    IS(1804289383, rand());
    IS(1045618677, (srand(7), rand()));
    IS(89400484, (srand48(1), lrand48()));
    IS(-1, div(-7, 2).rem);
    IS(1, imaxabs(-1));
    IS(0, V(calloc(V(65536u), 65536)));
    IS(0, ((int *)calloc(100, 4))[99]);
    IS(0, (size_t)aligned_alloc(256, 256) % 256);
    TEXT("kept", realloc(strdup("kept"), 100000));
    IS(400, ({ int n = 0; while (n < 400 && realloc(malloc(100000), 8)) n++; n; }));
    IS(0, getenv("NO_SUCH_VARIABLE"));
    TEXT("C", setlocale(LC_ALL, NULL));
    TEXT(".", localeconv()->decimal_point);
    IS(SIGINT, (signal(SIGINT, catch), raise(SIGINT), caught));
    TEXT("a b1 b2 ? <x><y><-a>", options(9, (char *[]){"p", "x", "-ab1", "y", "-b", "2", "-z", "--", "-a", 0}));
    TEXT("nx ny ", options(4, (char *[]){"p", "--name=x", "--na", "y", 0}));
    TEXT("Tue Feb 29 01:02:03 2000", dated("%c", 951786123));
    TEXT("1969-12-31 11:59:59 PM 365 Wednesday", dated("%F %r %j %A", -1));
    TEXT("2020-53 00 00 5 %", dated("%G-%V %U %W %u %%", 1609459200));
    IS(60, ({ struct tm t = {.tm_year = 99, .tm_mon = 13, .tm_mday = 30, .tm_hour = 12}; mktime(&t); t.tm_yday; }));
    SAME(5, difftime(7, 2));
    IS(1, ({ void *p = &p; posix_memalign(&p, 8, V(-1)) && p == &p; }));
    TEXT("b", (setenv("KAO", "a", 0), setenv("KAO", "b", 1), setenv("KAO", "c", 0), getenv("KAO")));
    IS(1, !unsetenv("KAO") && !getenv("KAO") && setenv("a=", "", 1));
    IS(0, ({ char *dirty = memset(malloc(9000), 1, 9000); free(V(dirty));
             char *clean = calloc(3, 5000), any = 0; for (int at = 0; at < 15000; at++) any |= V(clean)[at]; any; }));
    DONE;
}
