/* An integral of sines, exponentials and logarithms. */
#include <math.h>
#include <stdio.h>

enum { STEPS = 1000000 };

int main(void) {
    double sum = 0;
    for (int step = 0; step < STEPS; step++) {
        double x = 20.0 * (step + 0.5) / STEPS;
        sum += sin(x) * exp(-x / 4) * log(1 + x);
    }
    printf("%.9f\n", 20 * sum / STEPS);
}
