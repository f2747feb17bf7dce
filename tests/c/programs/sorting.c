/* Generated sorts, with ever less of the heap to spare. */
#define _GNU_SOURCE
#include "dice.h"

static int by_first_byte(const void *a, const void *b) { return *(char *)a - *(char *)b; }

static int as_told(const void *a, const void *b, void *calls) {
    ++*(int *)calls;
    return below(3) - 1;
}

static void fill(char *items, int length) {
    int range = ONE_OF(int, 2, 10, 100);
    while (length--) *items++ = below(range);
}

int main(void) {
    static char items[40 * 40];
    for (int round = 0; round < ROUNDS / 30; round++) {
        int count = below(40), size = ONE_OF(int, 1, 3, 4, 8, 40), calls = 0;
        fill(items, count * size);
        qsort_r(items, count, size, as_told, &calls);
        printf("%d ", calls);
        show_bytes(items, count * size);
    }
#ifdef __KAOTRANS__
    void *kept = malloc(100);
    for (size_t size = 1 << 30; size; size /= 2)
        while (malloc(size)) {}
#endif
    for (int round = 0; round < ROUNDS / 10; round++) {
#ifdef __KAOTRANS__
        if (round == ROUNDS / 20) free(kept);
#endif
        int count = below(40), size = ONE_OF(int, 1, 3, 4, 8, 40);
        fill(items, count * size);
        errno = 0;
        qsort(items, count, size, by_first_byte);
        printf("%d ", errno);
        show_bytes(items, count * size);
    }
}
