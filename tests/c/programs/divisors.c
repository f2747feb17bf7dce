/* Signed division by a constant, which the compiler writes out, at the edges and between them. */
#include <limits.h>
#include <stdio.h>

#define BY(divisor) printf(" %d %d", n / (divisor), n % (divisor))

static void divide(int n) {
    BY(1), BY(2), BY(3), BY(7), BY(8), BY(10), BY(256), BY(1000), BY(65536);
    BY(1 << 30), BY(INT_MAX), BY(-2), BY(-10), BY(INT_MIN);
    putchar('\n');
}

int main(void) {
    for (int bits = 0; bits < 32; bits++)
        for (int step = -1; step <= 1; step++) divide((1u << bits) + step), divide(step - (1u << bits));
    for (int n = -21; n <= 21; n++) divide(n), divide(n * 2654435761u);
    return 0;
}
