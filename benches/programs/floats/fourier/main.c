/* Fast Fourier transforms, with the roots of unity from halved angles. */
#include <math.h>
#include <stdio.h>

enum { LENGTH = 1 << 14, ROUNDS = 100 };
static double real[LENGTH], imaginary[LENGTH];

static void swap(double *row, int one, int other) {
    double held = row[one];
    row[one] = row[other];
    row[other] = held;
}

static void transform(void) {
    for (int index = 1, reversed = 0; index < LENGTH; index++) {
        int bit = LENGTH / 2;
        for (; reversed & bit; bit /= 2) reversed ^= bit;
        reversed |= bit;
        if (index < reversed) swap(real, index, reversed), swap(imaginary, index, reversed);
    }
    double cosine = -1, sine = 0;
    for (int half = 1; half < LENGTH; half *= 2) {
        for (int start = 0; start < LENGTH; start += 2 * half) {
            double x = 1, y = 0;
            for (int low = start, high = start + half; low < start + half; low++, high++) {
                double across = x * real[high] - y * imaginary[high];
                double up = x * imaginary[high] + y * real[high];
                real[high] = real[low] - across, imaginary[high] = imaginary[low] - up;
                real[low] += across, imaginary[low] += up;
                double next = x * cosine - y * sine;
                y = x * sine + y * cosine, x = next;
            }
        }
        sine = sqrt((1 - cosine) / 2), cosine = sqrt((1 + cosine) / 2);
    }
}

int main(void) {
    for (int index = 0; index < LENGTH; index++) real[index] = index % 7;
    for (int round = 0; round < ROUNDS; round++) {
        transform();
        for (int index = 0; index < LENGTH; index++) real[index] /= 128, imaginary[index] /= 128;
    }
    printf("%.17g %.17g\n", real[3], imaginary[5]);
}
