/* Options on the command line. As in glibc they may follow operands, which are moved to the end. */
#include <getopt.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1;
int opterr = 1;
int optopt = '?';

/* The letters that are left of the current word, and the operands that have been passed over. */
static char *letters;
static int first_operand, operands;

/* Moves the words that were read since the operands to before them. */
static void move_operands(char **words) {
    if (!operands) first_operand = optind;
    for (; first_operand + operands < optind; first_operand++) {
        char *option = words[first_operand + operands];
        memmove(words + first_operand + 1, words + first_operand, operands * sizeof *words);
        words[first_operand] = option;
    }
}

static int complain(const char *known, int answer, const char *format, const char *program, const void *what) {
    if (opterr && *known != ':') fprintf(stderr, format, program, what);
    return *known == ':' ? answer : '?';
}

static int long_option(int count, char **words, const char *known, const struct option *options, int *index) {
    char *word = words[optind++], *name = word + 2;
    size_t length = strcspn(name, "=");
    const struct option *found = NULL;
    int matches = 0;
    for (const struct option *option = options; option->name; option++) {
        if (strncmp(option->name, name, length)) continue;
        found = option, matches = option->name[length] ? matches + 1 : 1;
        if (!option->name[length]) break;
    }
    optopt = matches == 1 ? found->val : 0;
    if (matches != 1) return complain(known, '?', matches ? "%s: option '%s' is ambiguous\n" : "%s: unrecognized option '%s'\n", *words, word);
    if (name[length]) {
        if (found->has_arg == no_argument) return complain(known, '?', "%s: option '--%s' doesn't allow an argument\n", *words, found->name);
        optarg = name + length + 1;
    } else if (found->has_arg == required_argument) {
        if (optind == count) return complain(known, ':', "%s: option '--%s' requires an argument\n", *words, found->name);
        optarg = words[optind++];
    }
    if (index) *index = found - options;
    return found->flag ? *found->flag = found->val, 0 : found->val;
}

int getopt_long(int count, char *const arguments[], const char *known, const struct option *options, int *index) {
    char **words = (char **)arguments;
    int stops_at_operand = *known == '+';
    known += stops_at_operand;
    optarg = NULL;
    if (!optind) optind = 1, letters = NULL, operands = 0;
    if (!letters || !*letters) {
        move_operands(words);
        for (; !stops_at_operand && optind < count && (words[optind][0] != '-' || !words[optind][1]); optind++) operands++;
        int is_end = optind >= count || words[optind][0] != '-' || !words[optind][1];
        if (!is_end && !strcmp(words[optind], "--")) optind++, move_operands(words), is_end = 1;
        if (is_end) return optind = first_operand, operands = 0, -1;
        if (options && words[optind][1] == '-') return long_option(count, words, known, options, index);
        letters = words[optind] + 1;
    }
    int letter = *letters++;
    const char *found = letter == ':' ? NULL : strchr(known, letter);
    if (!*letters) optind++;
    if (!found) return optopt = letter, complain(known, '?', "%s: invalid option -- '%c'\n", *words, (void *)letter);
    if (found[1] != ':') return letter;
    if (*letters) optarg = letters, optind++;
    else if (found[2] != ':' && optind < count) optarg = words[optind++];
    letters = NULL;
    if (optarg || found[2] == ':') return letter;
    return optopt = letter, complain(known, ':', "%s: option requires an argument -- '%c'\n", *words, (void *)letter);
}

int getopt(int count, char *const arguments[], const char *known) { return getopt_long(count, arguments, known, NULL, NULL); }
