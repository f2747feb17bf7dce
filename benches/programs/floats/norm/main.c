/* The spectral norm of a matrix, by the power method. */
#include <math.h>
#include <stdio.h>

enum { SIDE = 1000 };

static double entry(int row, int column) {
    return 1.0 / ((row + column) * (row + column + 1) / 2 + row + 1);
}

static void multiply(const double *from, double *to, int is_transposed) {
    for (int row = 0; row < SIDE; row++) {
        double sum = 0;
        for (int column = 0; column < SIDE; column++)
            sum += from[column] * (is_transposed ? entry(column, row) : entry(row, column));
        to[row] = sum;
    }
}

int main(void) {
    static double vector[SIDE], image[SIDE];
    double length = 1;
    for (int row = 0; row < SIDE; row++) vector[row] = 1;
    for (int round = 0; round < 15; round++) {
        multiply(vector, image, 0);
        multiply(image, vector, 1);
        length = 0;
        for (int row = 0; row < SIDE; row++) length += vector[row] * vector[row];
        length = sqrt(length);
        for (int row = 0; row < SIDE; row++) vector[row] /= length;
    }
    printf("%.17g\n", sqrt(length));
}
