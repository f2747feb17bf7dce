/* Searching and sorting. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef int (*Comparison)(const void *, const void *);

void *bsearch(const void *key, const void *items, size_t count, size_t size, Comparison compare) {
    while (count) {
        const char *middle = (const char *)items + count / 2 * size;
        int order = compare(key, middle);
        if (!order) return (void *)middle;
        if (order > 0) items = middle + size, count--;
        count /= 2;
    }
    return NULL;
}

typedef struct {
    size_t size;
    int (*compare)(const void *, const void *, void *context);
    void *context;
    /* Where runs are merged, if they fit. */
    char *spare;
    size_t room;
} Sorting;

#define COMPARE(a, b) sorting->compare(a, b, sorting->context)

static void swap(char *a, char *b, size_t length) {
    for (; length >= sizeof(int); length -= sizeof(int), a += sizeof(int), b += sizeof(int)) {
        int held = *(int *)a;
        *(int *)a = *(int *)b;
        *(int *)b = held;
    }
    while (length--) {
        char held = *a;
        *a++ = *b;
        *b++ = held;
    }
}

/* Lets what is before the middle and what is after it change places. */
static void rotate(char *start, char *middle, char *end) {
    while (start < middle && middle < end) {
        size_t before = middle - start, after = end - middle;
        if (before <= after) {
            swap(start, middle, before);
            start = middle;
            middle += before;
        } else {
            swap(middle - after, middle, after);
            end = middle;
            middle -= after;
        }
    }
}

static void merge_through_spare(const Sorting *sorting, char *start, char *middle, char *end) {
    size_t size = sorting->size;
    char *left = start, *right = middle, *next = sorting->spare;
    for (; left < middle && right < end; next += size) {
        char *taken = right;
        if (COMPARE(left, right) <= 0) taken = left, left += size;
        else right += size;
        if (size == sizeof(int)) *(int *)next = *(int *)taken;
        else memcpy(next, taken, size);
    }
    memmove(right - (middle - left), left, middle - left);
    memcpy(start, sorting->spare, next - sorting->spare);
}

/* The first item that belongs after one of the other run. Of equal ones the left run's lead. */
static char *place_for(const Sorting *sorting, const char *item, char *start, char *end) {
    while (start < end) {
        char *probe = start + (end - start) / sorting->size / 2 * sorting->size;
        int is_before = item < probe ? COMPARE(item, probe) > 0 : COMPARE(probe, item) <= 0;
        if (is_before) start = probe + sorting->size;
        else end = probe;
    }
    return start;
}

/* Runs that are too long for the spare room become two pairs of shorter ones. */
static void merge(const Sorting *sorting, char *start, char *middle, char *end) {
    size_t size = sorting->size;
    if (start == middle || middle == end) return;
    if (end - start <= sorting->room) return merge_through_spare(sorting, start, middle, end);
    if (end - start == 2 * size) {
        if (COMPARE(start, middle) > 0) swap(start, middle, size);
        return;
    }
    char *left = start + (middle - start) / size / 2 * size;
    char *right = middle + (end - middle) / size / 2 * size;
    if (middle - start > end - middle) right = place_for(sorting, left, middle, end);
    else left = place_for(sorting, right, start, middle);
    rotate(left, middle, right);
    middle = left + (right - middle);
    merge(sorting, start, left, middle);
    merge(sorting, middle, right, end);
}

static void sort(const Sorting *sorting, char *start, size_t count) {
    if (count < 2) return;
    char *middle = start + count / 2 * sorting->size;
    sort(sorting, start, count / 2);
    sort(sorting, middle, count - count / 2);
    merge(sorting, start, middle, start + count * sorting->size);
}

/* It is stable and compares in glibc's order, so that even a faulty comparison gives the same. */
void qsort_r(void *items, size_t count, size_t size, int (*compare)(), void *context) {
    Sorting sorting = {size, compare, context, NULL, count * size};
    int cause = errno;
    while (sorting.room && !(sorting.spare = malloc(sorting.room))) sorting.room /= 2;
    errno = cause;
    sort(&sorting, items, count);
    free(sorting.spare);
}

void qsort(void *items, size_t count, size_t size, Comparison compare) {
    qsort_r(items, count, size, compare, NULL);
}
