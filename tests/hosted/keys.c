/* Tells of each key and signal in a raw terminal, and never puts the terminal back. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static void tell_size(int number) {
    struct winsize size;
    ioctl(1, TIOCGWINSZ, &size);
    printf("size %d by %d\n", size.ws_col, size.ws_row);
}

static void leave(int number) { printf("caught %d\n", number), exit(4); }

int main(void) {
    struct termios mode;
    tcgetattr(0, &mode);
    mode.c_lflag &= ~(ICANON | ECHO);
    tcsetattr(0, TCSANOW, &mode);
    signal(SIGWINCH, tell_size);
    printf("\033[?25l"), tell_size(0);
    for (char c; read(0, &c, 1) == 1;) {
        if (c == 'i') signal(SIGINT, leave);
        if (c == 't') mode.c_cc[VMIN] = 0, mode.c_cc[VTIME] = 1, tcsetattr(0, TCSANOW, &mode);
        if (c == 'n') fcntl(0, F_SETFL, O_NONBLOCK);
        printf("key %d\n", c);
        if (c == 'a') abort();
        while (c == 'l') continue;
    }
    puts("no key");
    return 0;
}
