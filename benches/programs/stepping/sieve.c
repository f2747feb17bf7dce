/* Counts the primes below two million, twenty times. */
#include <stdio.h>
#include <string.h>
char flags[2000000];
int main(void) {
    int count;
    for (int round = 0; round < 20; round++) {
        memset(flags, 0, sizeof flags);
        count = 0;
        for (int i = 2; i < 2000000; i++) {
            if (flags[i]) continue;
            count++;
            for (int j = 2 * i; j < 2000000; j += i) flags[j] = 1;
        }
    }
    printf("%d\n", count);
}
