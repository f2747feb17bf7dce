/* Counts the primes below 10,000. */
#include <stdio.h>
#include <string.h>
char flags[10000];
int main(void) {
    int count;
    for (int round = 0; round < 1; round++) {
        memset(flags, 0, sizeof flags);
        count = 0;
        for (int i = 2; i < 10000; i++) {
            if (flags[i]) continue;
            count++;
            for (int j = 2 * i; j < 10000; j += i) flags[j] = 1;
        }
    }
    printf("%d\n", count);
}
