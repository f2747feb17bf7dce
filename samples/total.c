/* The manual follows `total` through the compiler. */
#include <stdio.h>

int total(int n) {
    int sum = 0;
    for (; n > 0; n--) sum += n;
    return sum;
}

int main(void) { printf("%d %d\n", total(10), total(100)); }
