/* There is no shell. But many games only run `clear` and `stty`, which a hosted program does
 * itself. */
#include <host.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>

enum { FAILURE_STATUS = 1 << 8, LINES = ICANON | ISIG };

/* Passes over the next word if it is this one. */
static int takes(const char **text, const char *word) {
    const char *start = *text + strspn(*text, " "), *end = start + strcspn(start, " ");
    if (end - start != strlen(word) || strncmp(start, word, end - start)) return 0;
    *text = end;
    return 1;
}

static int take_number(const char **text) { return strtol(*text, (char **)text, 10); }

/* The flags that each word sets and clears. Those of `c_lflag` decide the others. */
static const struct {
    const char *word;
    tcflag_t on, off;
} words[] = {
    {"echo", ECHO},  {"-echo", 0, ECHO}, {"icanon", ICANON},  {"-icanon", 0, ICANON},
    {"isig", ISIG},  {"-isig", 0, ISIG}, {"-cbreak", ICANON}, {"cbreak", 0, ICANON},
    {"-raw", LINES}, {"raw", 0, LINES},  {"cooked", LINES},   {"sane", LINES | ECHO | IEXTEN},
};

static int take_setting(const char **text, struct termios *mode) {
    for (int index = 0; index < sizeof words / sizeof *words; index++) {
        if (!takes(text, words[index].word)) continue;
        tcflag_t on = words[index].on, off = words[index].off;
        mode->c_lflag = (mode->c_lflag | on) & ~off;
        if (off == LINES) mode->c_iflag &= ~(ICRNL | IXON), mode->c_oflag &= ~OPOST;
        if ((on & LINES) == LINES) mode->c_iflag |= ICRNL | IXON, mode->c_oflag |= OPOST;
        return 1;
    }
    if (takes(text, "min")) return mode->c_cc[VMIN] = take_number(text), 1;
    if (takes(text, "time")) return mode->c_cc[VTIME] = take_number(text), 1;
    /* The host's terminal keeps its own keys for these. */
    if (!takes(text, "start") && !takes(text, "stop") && !takes(text, "erase")) return 0;
    *text += strspn(*text, " ");
    *text += strcspn(*text, " ");
    return 1;
}

static int set_terminal(const char *text) {
    struct termios mode = {0};
    int has_terminal = !tcgetattr(0, &mode);
    while (!takes(&text, ""))
        if (!take_setting(&text, &mode)) return errno = ENOSYS, -1;
    return has_terminal && !tcsetattr(0, TCSADRAIN, &mode) ? 0 : FAILURE_STATUS;
}

int system(const char *command) {
    if (!command) return 0;
    if (!HOSTED) return -1;
    if (takes(&command, "stty") || takes(&command, "/bin/stty")) return set_terminal(command);
    if (!takes(&command, "clear") || !takes(&command, "")) return errno = ENOSYS, -1;
    fputs("\033[H\033[2J", stdout);
    return 0;
}
