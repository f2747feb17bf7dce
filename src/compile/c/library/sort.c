/* Searching and sorting. */
#include <stdlib.h>
#include <string.h>

typedef int (*Comparison)(const void *, const void *);

void *bsearch(const void *key, const void *items, size_t count, size_t size, Comparison compare)
{
    while (count) {
        const char *middle = (const char *)items + count / 2 * size;
        int order = compare(key, middle);
        if (!order) return (void *)middle;
        if (order > 0) items = middle + size, count--;
        count /= 2;
    }
    return NULL;
}

static void merge(char *left, char *middle, char *end, size_t size, Comparison compare, char *spare)
{
    char *first = left, *right = middle, *next = spare;
    for (; left < middle; next += size) {
        if (right == end || compare(left, right) <= 0) memcpy(next, left, size), left += size;
        else memcpy(next, right, size), right += size;
    }
    memcpy(first, spare, next - spare);
}

/* Stable, as glibc's is, so that equal items come out in the same order. */
void qsort(void *items, size_t count, size_t size, Comparison compare)
{
    size_t length = count * size;
    char *first = items, *end = first + length, *spare = malloc(length);
    for (size_t run = size; spare && run < length; run += run)
        for (char *left = first; left + run < end; left += run + run)
            merge(left, left + run, end - left > run + run ? left + run + run : end, size, compare, spare);
    for (char *next = first + size; !spare && next < end; next += size)
        for (char *item = next; item > first && compare(item - size, item) > 0; item -= size)
            for (char *at = item; at < item + size; at++) {
                char held = *at;
                *at = *(at - size);
                *(at - size) = held;
            }
    free(spare);
}
