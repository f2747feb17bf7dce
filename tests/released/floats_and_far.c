/* Uses each operation on floats, first values and far memory, and prints the byte after the one that it reads. */
int getchar(void), putchar(int);
double sqrt(double);

static char far[300 << 20] = {1, 2, 3, 4, 5, [40000] = 6};

int main(void) {
    int c = getchar();
    volatile char deep[20 << 20];
    float single = ((float)c * 3 + c - c) / c;
    double whole = sqrt((double)(long long)((double)c * c + single) - 3) / c;
    deep[c] = far[(300 << 20) - c] = whole == 1 && whole < single && whole <= c;
    putchar(c + (deep[c] && far[(300 << 20) - c] && far[c % 4] + far[39903 + c] == 8 && (int)whole));
    return 0;
}
