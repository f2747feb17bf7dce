/* Counts the steps for which points stay in the Mandelbrot set, in single precision. */
#include <stdio.h>

enum { SIDE = 500, MOST_STEPS = 400 };

int main(void) {
    unsigned steps = 0;
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            float across = 2.5f * column / SIDE - 2, up = 2.5f * row / SIDE - 1.25f, x = 0, y = 0;
            for (int step = 0; step < MOST_STEPS && x * x + y * y <= 4; step++, steps++) {
                float next = x * x - y * y + across;
                y = 2 * x * y + up;
                x = next;
            }
        }
    }
    printf("%u\n", steps);
}
