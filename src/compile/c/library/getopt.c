/* Options on the command line. As in glibc they may follow operands, which are moved to the end. */
#include <getopt.h>
#include <settings.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *optarg;
int optind = 1;
int opterr = 1;
int optopt = '?';

enum { NO_MORE = -1, OPERAND = 1 };

typedef struct {
    int count;
    char **words;
    /* The short options. */
    const char *known;
    const struct option *options;
    int *index;
    /* Whether a long option may have a single dash. */
    int takes_one_dash;
} Call;

/* What becomes of an operand. The first call of a scan decides. */
static enum { UNDECIDED, MOVED, STOPS, RETURNED } order;
/* The letters that are left of the current word. */
static char *letters;
/* The operands that have been passed over. */
static int first_operand, after_operands;

static int is_operand(const char *word) { return word[0] != '-' || !word[1]; }

/* Moves the words that were read since the operands to before them. */
static void move_operands(char **words) {
    for (; after_operands < optind; first_operand++, after_operands++) {
        char *option = words[after_operands];
        size_t size = (after_operands - first_operand) * sizeof *words;
        memmove(words + first_operand + 1, words + first_operand, size);
        words[first_operand] = option;
    }
}

static int is_quiet(const Call *call) { return !opterr || *call->known == ':'; }

/* `answer` is for a caller that has asked, with a leading colon, to tell the faults apart. */
static int complain(const Call *call, int answer, const char *format, ...) {
    if (!is_quiet(call)) {
        fprintf(stderr, "%s: ", call->words[0]);
        vfprintf(stderr, format, __builtin_unnamed);
    }
    return *call->known == ':' ? answer : '?';
}

static int differ(const Call *call, const struct option *a, const struct option *b) {
    return call->takes_one_dash || a->has_arg != b->has_arg || a->flag != b->flag ||
           a->val != b->val;
}

/* The option of this name, or else the first that begins so. */
static const struct option *find(const Call *call, const char *name, size_t length) {
    const struct option *found = NULL;
    for (const struct option *option = call->options; option->name; option++) {
        if (strncmp(option->name, name, length)) continue;
        if (!option->name[length]) return option;
        if (!found) found = option;
    }
    return found;
}

/* Complains if it is. Several names for one option are no ambiguity. */
static int is_ambiguous(const Call *call, const struct option *found, const char *dashes,
                        const char *name) {
    size_t length = strcspn(name, "=");
    int rivals = 0;
    if (!found->name[length]) return 0;
    for (const struct option *other = found + 1; other->name; other++) {
        if (strncmp(other->name, name, length) || !differ(call, found, other)) continue;
        if (!rivals++)
            complain(call, '?', "option '%s%s' is ambiguous; possibilities: '%s%s'", dashes, name,
                     dashes, found->name);
        if (!is_quiet(call)) fprintf(stderr, " '%s%s'", dashes, other->name);
    }
    if (rivals && !is_quiet(call)) fputc('\n', stderr);
    return rivals;
}

static int long_option(const Call *call, const char *dashes, char *name) {
    size_t length = strcspn(name, "=");
    const struct option *found = find(call, name, length);
    optind++;
    if (!found)
        return optopt = 0, complain(call, '?', "unrecognized option '%s%s'\n", dashes, name);
    if (is_ambiguous(call, found, dashes, name)) return optopt = 0, '?';
    if (name[length] && found->has_arg == no_argument) {
        optopt = found->val;
        return complain(call, '?', "option '%s%s' doesn't allow an argument\n", dashes,
                        found->name);
    }
    if (name[length]) {
        optarg = name + length + 1;
    } else if (found->has_arg == required_argument && optind < call->count) {
        optarg = call->words[optind++];
    } else if (found->has_arg == required_argument) {
        optopt = found->val;
        return complain(call, ':', "option '%s%s' requires an argument\n", dashes, found->name);
    }
    if (call->index) *call->index = found - call->options;
    if (!found->flag) return found->val;
    *found->flag = found->val;
    return 0;
}

static int short_option(const Call *call) {
    int letter = *letters++;
    const char *found = letter == ':' || letter == ';' ? NULL : strchr(call->known, letter);
    if (!*letters) optind++;
    if (!found) return optopt = letter, complain(call, '?', "invalid option -- '%c'\n", letter);
    /* With `W;` among the letters, `-W name` stands for `--name`. */
    int names_long_option = letter == 'W' && found[1] == ';' && call->options;
    if (found[1] != ':' && !names_long_option) return letter;
    int needs_argument = names_long_option || found[2] != ':';
    char *argument = NULL;
    if (*letters) argument = letters;
    else if (needs_argument && optind < call->count) argument = call->words[optind];
    letters = NULL;
    if (!argument && needs_argument)
        return optopt = letter,
               complain(call, ':', "option requires an argument -- '%c'\n", letter);
    if (names_long_option) return long_option(call, "-W ", argument);
    if (argument) optind++;
    optarg = argument;
    return letter;
}

/* Sets `optind` to the next word to be read, or if there is none to the first operand. */
static int finds_word(int count, char **words) {
    /* The caller may have gone back, to scan again. */
    if (after_operands > optind) after_operands = optind;
    if (first_operand > optind) first_operand = optind;
    if (order == MOVED) {
        move_operands(words);
        while (optind < count && is_operand(words[optind])) after_operands = ++optind;
    }
    if (optind < count && !strcmp(words[optind], "--")) {
        optind++;
        move_operands(words);
        optind = after_operands = count;
    }
    if (optind >= count && first_operand != after_operands) return optind = first_operand, 0;
    return optind < count;
}

static void begin_scan(const char *known) {
    if (!optind) optind = 1;
    first_operand = after_operands = optind;
    letters = NULL;
    if (*known == '-') order = RETURNED;
    else order = *known == '+' || (HOSTED && getenv("POSIXLY_CORRECT")) ? STOPS : MOVED;
}

static int next_option(Call *call) {
    if (call->count < 1) return NO_MORE;
    if (!optind || order == UNDECIDED) begin_scan(call->known);
    if (*call->known == '-' || *call->known == '+') call->known++;
    optarg = NULL;
    if (letters && *letters) return short_option(call);
    if (!finds_word(call->count, call->words)) return NO_MORE;
    char *word = call->words[optind];
    if (is_operand(word)) return order == STOPS ? NO_MORE : (optarg = word, optind++, OPERAND);
    if (call->options && word[1] == '-') return long_option(call, "--", word + 2);
    if (call->takes_one_dash) {
        int is_long = word[2] && find(call, word + 1, strcspn(word + 1, "="));
        if (is_long || !strchr(call->known, word[1])) return long_option(call, "-", word + 1);
    }
    letters = word + 1;
    return short_option(call);
}

int getopt_long(int count, char *const words[], const char *known, const struct option *options,
                int *index) {
    return next_option(&(Call){count, (char **)words, known, options, index});
}

int getopt_long_only(int count, char *const words[], const char *known,
                     const struct option *options, int *index) {
    return next_option(&(Call){count, (char **)words, known, options, index, options != NULL});
}

int getopt(int count, char *const words[], const char *known) {
    return getopt_long(count, words, known, NULL, NULL);
}
