/* A sum for the zeta function, and a walk by angles. */
#include <math.h>
#include <stdio.h>

int main(void) {
    double sum = 0;
    float x = 0, y = 0;
    for (int n = 1; n <= 1000000; n++) {
        sum += pow(n, -1.5);
        x += cosf(n % 1000 * 0.37f), y += sinf(n % 1000 * 0.37f);
    }
    printf("%.9f %.0f %.0f\n", sum, x / 10, y / 10);
}
