/* Generated command lines for getopt and its kin. */
#include "dice.h"
#include <getopt.h>
#include <unistd.h>

static int flag;
static const struct option options[] = {
    {"color", optional_argument, NULL, 'C'}, {"colour", optional_argument, NULL, 'C'},
    {"all", no_argument, NULL, 'a'},         {"almost", no_argument, &flag, 7},
    {"output", required_argument, NULL, 'o'}, {"out", no_argument, NULL, 'O'},
    {0},
};

static void scan(int count, char **words, const char *known) {
    for (int kind = below(3), answer = 0; answer != -1;) {
        int index = -1;
        if (kind == 0) answer = getopt(count, words, known);
        else answer = (kind == 1 ? getopt_long : getopt_long_only)(count, words, known, options, &index);
        int is_fault = answer == '?' || answer == ':';
        printf("%d %d %s %d %d; ", answer, optind, optarg ? optarg : "", index, is_fault ? optopt : flag);
    }
    for (int index = 1; index < count; index++) printf(" %s", words[index]);
    putchar('\n');
}

int main(void) {
    setvbuf(stdout, NULL, _IONBF, 0);
    dup2(1, 2);
    for (int round = 0; round < ROUNDS / 3; round++) {
        char *words[8] = {"p"};
        int count = 1 + below(7);
        for (int index = 1; index < count; index++)
            words[index] = ONE_OF(char *, "in", "more", "-", "--", "-a", "-ab", "-ba", "-o", "-ox", "-c", "-cx", "-z",
                                  "-:", "--col", "--colo=x", "--al", "--all", "--all=1", "--alm", "--out", "--outp",
                                  "--no", "-al", "-outp", "-W", "-Wall", "-col");
        const char *known = TEXT_OF("abo:c::", "abo:c::", "+abo:", "-abo:", ":ao:", "-:ao:", "aW;");
        printf("%s: ", known);
        flag = optind = 0;
        opterr = below(5);
        scan(count, words, known);
        optind = 1;
        if (below(2)) scan(count, words, known);
    }
}
