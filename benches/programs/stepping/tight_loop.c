/* A loop that Run keeps in registers. */
#include <stdio.h>
int main(void) {
    unsigned h = 1;
    for (int i = 0; i < 30000000; i++) {
        h = h * 31 + (i >> 3);
    }
    printf("%u\n", h);
}
