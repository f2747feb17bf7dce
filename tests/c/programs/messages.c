/* The text for every error and signal. */
#undef _GNU_SOURCE
#include "dice.h"

int main(void) {
    for (int number = -2; number < 140; number++) {
        char text[24];
        int result = strerror_r(number, text, sizeof text);
        printf("%d %s, %d %s\n", number, strerror(number), result, text);
    }
    for (int number = -1; number < 34; number++) puts(strsignal(number));
}
