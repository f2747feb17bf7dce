/* The Mandelbrot set, as one sum. */
#include <stdio.h>
int main(void) {
    long t = 0;
    for (int y = 0; y < 600; y++)
        for (int x = 0; x < 600; x++) {
            double a = 0, b = 0, c = x / 300.0 - 1.5, d = y / 300.0 - 1;
            int n = 0;
            while (n < 200 && a * a + b * b < 4) {
                double e = a * a - b * b + c;
                b = 2 * a * b + d;
                a = e;
                n++;
            }
            t += n;
        }
    printf("%ld\n", t);
}
