/* Three kaomoji dance, for as many rounds as the first argument says. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char *poses[] = {" \\(^o^)/ ", " <(^-^<) ", " ^(^_^)^ ", " (>^-^)> "};

void draw(int beat) {
    printf("\033[H\n");
    for (int row = 2; row >= 0; row--) {
        for (int dancer = 0; dancer < 3; dancer++) {
            int step = (beat / 2 + dancer * 3) % 8;
            int height = step < 3 ? step : step == 3;
            printf("\033[3%dm", 1 + dancer * 2);
            printf("%s", height == row ? poses[(beat / 4 + dancer) % 4] : "         ");
        }
        printf("\n");
    }
    printf("\033[0m~~~~~~~~~~~~~~~~~~~~~~~~~~~\n");
}

int main(int argc, char **argv) {
    int rounds = argc > 1 ? atoi(argv[1]) : 6;
    printf("\033[2J");
    for (int beat = 0; beat < 16 * rounds; beat++) {
        draw(beat);
        usleep(33000);
    }
    printf(" danced by a tape of bytes\n");
    return 0;
}
