/* The locales C and C.UTF-8, which differ only in their characters. */
#include <characters.h>
#include <langinfo.h>
#include <locale.h>
#include <string.h>

/* By number. LC_ALL has none. */
static const char *const categories[] = {
    "LC_CTYPE",         "LC_NUMERIC",  "LC_TIME",      "LC_COLLATE",
    "LC_MONETARY",      "LC_MESSAGES", NULL,           "LC_PAPER",
    "LC_NAME",          "LC_ADDRESS",  "LC_TELEPHONE", "LC_MEASUREMENT",
    "LC_IDENTIFICATION"};
enum {
    CATEGORIES = sizeof categories / sizeof *categories,
    ALL = (1 << CATEGORIES) - 1 - (1 << LC_ALL)
};

/* A bit for each category that is C.UTF-8. */
static int in_utf8;

/* 1 for the user's own or any other in UTF-8, 0 for C, and else -1. A semicolon ends the name. */
static int kind_of(const char *name) {
    size_t length = strcspn(name, ";");
    if ((length == 1 && *name == 'C') || (length == 5 && !strncmp(name, "POSIX", 5))) return 0;
    const char *dot = memchr(name, '.', length);
    return !length || (dot && (!strncasecmp(dot, ".UTF-8", 6) || !strncasecmp(dot, ".UTF8", 5)))
               ? 1
               : -1;
}

/* The bits that a name sets, which may be a list as `name_of` gives it, or -1. */
static int bits_of(const char *name) {
    if (!strchr(name, '=')) return kind_of(name) > 0 ? ALL : kind_of(name);
    int bits = 0;
    for (int category = 0; category < CATEGORIES; category++) {
        if (category == LC_ALL) continue;
        const char *own = strstr(name, categories[category]);
        int kind = own ? kind_of(own + strlen(categories[category]) + 1) : -1;
        if (kind < 0) return -1;
        bits |= kind << category;
    }
    return bits;
}

static char *name_of(int asked) {
    static char list[CATEGORIES * sizeof "LC_TELEPHONE=C.UTF-8;"];
    if (!(in_utf8 & asked)) return "C";
    if (!(~in_utf8 & asked)) return "C.UTF-8";
    char *end = list;
    for (int category = 0; category < CATEGORIES; category++) {
        if (category == LC_ALL) continue;
        end = stpcpy(stpcpy(end, categories[category]),
                     in_utf8 >> category & 1 ? "=C.UTF-8;" : "=C;");
    }
    end[-1] = 0;
    return list;
}

char *setlocale(int category, const char *name) {
    if ((unsigned)category >= CATEGORIES) return errno = EINVAL, NULL;
    int asked = category == LC_ALL ? ALL : 1 << category;
    int bits = name ? bits_of(name) : in_utf8;
    if (bits < 0) return errno = ENOENT, NULL;
    in_utf8 = (in_utf8 & ~asked) | (bits & asked);
    __is_utf8 = in_utf8 >> LC_CTYPE & 1;
    return name_of(asked);
}

char *nl_langinfo(nl_item item) {
    static char *const texts[] = {[RADIXCHAR] = ".",
                                  [THOUSEP] = "",
                                  [YESEXPR] = "^[yY]",
                                  [NOEXPR] = "^[nN]",
                                  [CRNCYSTR] = "-",
                                  [AM_STR] = "AM",
                                  [PM_STR] = "PM",
                                  [D_T_FMT] = "%a %b %e %H:%M:%S %Y",
                                  [D_FMT] = "%m/%d/%y",
                                  [T_FMT] = "%H:%M:%S",
                                  [T_FMT_AMPM] = "%I:%M:%S %p"};
    if (item == CODESET) return __is_utf8 ? "UTF-8" : "ANSI_X3.4-1968";
    if ((unsigned)item < sizeof texts / sizeof *texts) return texts[item];
    if (item >= ABDAY_1 && item <= DAY_7) return __day_name((item - ABDAY_1) % 7, item < DAY_1);
    return item >= ABMON_1 && item <= MON_12 ? __month_name((item - ABMON_1) % 12, item < MON_1)
                                             : "";
}

struct lconv *localeconv(void) {
    enum { NONE = CHAR_MAX };
    static struct lconv conventions = {".",  "",   "",   "",   "",   "",   "",   "",
                                       "",   "",   NONE, NONE, NONE, NONE, NONE, NONE,
                                       NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE};
    return &conventions;
}
