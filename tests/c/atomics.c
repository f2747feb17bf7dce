#include "check.h"
#include <stdatomic.h>

struct padded { char c; atomic_llong n; };
typedef struct { short x, y; } Point;
static atomic_int count = ATOMIC_VAR_INIT(1);
static atomic_flag lock = ATOMIC_FLAG_INIT;

int main(void) {
    IS(1, atomic_fetch_add(&count, 2));
    IS(3, atomic_fetch_sub_explicit(&count, 1, memory_order_relaxed));
    IS(12, (count += 9, ++count));
    IS(12, atomic_exchange(&count, atomic_load(&count) + 1));
    int expected = 5, cells[3] = {0}, *next = cells;
    IS(0, atomic_compare_exchange_strong(&count, &expected, 7));
    IS(13, expected);
    IS(1, atomic_compare_exchange_strong(&count, &expected, 7) && count == 7);
    IS(0, atomic_flag_test_and_set(&lock));
    IS(1, atomic_flag_test_and_set(&lock));
    IS(0, (atomic_flag_clear(&lock), atomic_flag_test_and_set(&lock)));
    _Atomic(unsigned char) small = 250;
    IS(4, __atomic_add_fetch(&small, 10, __ATOMIC_SEQ_CST));
    _Atomic Point point;
    atomic_init(&point, ((Point){1, 2}));
    IS(2, atomic_exchange(&point, ((Point){3, 4})).y);
    IS(3, atomic_load(&point).x);
    int *_Atomic cursor = cells;
    IS(1, ++cursor - cells);
    IS(2, __atomic_add_fetch(&cursor, sizeof(int), __ATOMIC_RELAXED) - cells);
    long long large = -1;
    IS(-1, __sync_fetch_and_and(&large, 1ll << 40));
    IS(1, __sync_add_and_fetch(&large, -1) == (1ll << 40) - 1);
    IS(0, __sync_val_compare_and_swap(next++, 0, 6));
    IS(6, __sync_lock_test_and_set(cells, 3));
    IS(-3, __sync_nand_and_fetch(cells, 6));
    IS(0, __sync_bool_compare_and_swap(next, 1, 2) || next != cells + 1);
    IS(16, sizeof(struct padded));
    IS(2, _Generic(&count, int *: 1, _Atomic int *: 2) * _Generic(count, int: 1));
    DONE;
}
