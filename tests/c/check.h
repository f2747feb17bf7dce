/* Each line of a test has the value that it expects. Only a line that fails prints anything. */
#include <stdio.h>
#include <string.h>

static int checks;
static char printed[2000];

static void check(int line, int is_right, const char *found) {
    checks++;
    if (!is_right) printf("line %d gives %s\n", line, found);
}

static void is(int line, long long expected, long long found) {
    sprintf(printed, "%lld", found);
    check(line, expected == found, printed);
}

#define IS(expected, ...) is(__LINE__, expected, (long long)(__VA_ARGS__))
#define TEXT(expected, ...) ({ const char *text_ = (__VA_ARGS__); check(__LINE__, !strcmp(expected, text_), text_); })
#define PRINTS(expected, ...) TEXT(expected, (sprintf(printed, __VA_ARGS__), printed))
/* To the last bit, and with the sign of a zero. */
#define SAME(expected, ...) ({ double both_[] = {expected, (__VA_ARGS__)}; \
    sprintf(printed, "%a", both_[1]); check(__LINE__, !memcmp(both_, both_ + 1, 8), printed); })
/* A value that the compiler cannot fold. */
#define V(x) (*(volatile __typeof__(x) *)&(__typeof__(x)[]){x})
#define DONE return !checks || puts("done") < 0
