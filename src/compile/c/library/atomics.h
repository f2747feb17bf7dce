/* gcc's atomic builtins. With one thread, each is its plain operation. An order is worked out, and
   has no effect. */
#define __ATOMIC_RELAXED 0
#define __ATOMIC_CONSUME 1
#define __ATOMIC_ACQUIRE 2
#define __ATOMIC_RELEASE 3
#define __ATOMIC_ACQ_REL 4
#define __ATOMIC_SEQ_CST 5

/* As in gcc, a pointer moves by bytes. */
#define __builtin_update(place, operand, order, new_value, result) \
    __extension__({ \
        __auto_type __place = (place); \
        __typeof__(__builtin_choose_expr(sizeof *__place == 8, 0ull, 0u)) __old, __operand; \
        __operand = (__typeof__(__old))(operand); \
        (void)(order); \
        __old = (__typeof__(__old))*__place; \
        *__place = (__typeof_unqual__(*__place))(new_value); \
        (__typeof_unqual__(*__place)) result; \
    })

#define __atomic_fetch_add(p, n, order) __builtin_update(p, n, order, __old + __operand, __old)
#define __atomic_fetch_sub(p, n, order) __builtin_update(p, n, order, __old - __operand, __old)
#define __atomic_fetch_and(p, n, order) __builtin_update(p, n, order, __old &__operand, __old)
#define __atomic_fetch_or(p, n, order) __builtin_update(p, n, order, __old | __operand, __old)
#define __atomic_fetch_xor(p, n, order) __builtin_update(p, n, order, __old ^ __operand, __old)
#define __atomic_fetch_nand(p, n, order) __builtin_update(p, n, order, ~(__old & __operand), __old)
#define __atomic_add_fetch(p, n, order) __builtin_update(p, n, order, __old + __operand, *__place)
#define __atomic_sub_fetch(p, n, order) __builtin_update(p, n, order, __old - __operand, *__place)
#define __atomic_and_fetch(p, n, order) __builtin_update(p, n, order, __old &__operand, *__place)
#define __atomic_or_fetch(p, n, order) __builtin_update(p, n, order, __old | __operand, *__place)
#define __atomic_xor_fetch(p, n, order) __builtin_update(p, n, order, __old ^ __operand, *__place)
#define __atomic_nand_fetch(p, n, order) \
    __builtin_update(p, n, order, ~(__old & __operand), *__place)

#define __atomic_load_n(place, order) ((void)(order), *(place))
#define __atomic_store_n(place, value, order) ((void)(order), (void)(*(place) = (value)))
#define __atomic_exchange_n(place, value, order) \
    __extension__({ \
        __auto_type __place = (place); \
        __typeof_unqual__(*__place) __new = (value), __old = __atomic_load_n(__place, order); \
        *__place = __new; \
        __old; \
    })
#define __atomic_load(place, to, order) ((void)(*(to) = __atomic_load_n(place, order)))
#define __atomic_store(place, from, order) __atomic_store_n(place, *(from), order)
#define __atomic_exchange(place, from, to, order) \
    ((void)(*(to) = __atomic_exchange_n(place, *(from), order)))

_Bool __builtin_compare_exchange(volatile void *place, void *expected, const void *wanted,
                                 unsigned size);
#define __atomic_compare_exchange(place, expected, wanted, is_weak, order, other_order) \
    ((void)(is_weak), (void)(order), (void)(other_order), \
     __builtin_compare_exchange(place, expected, wanted, sizeof *(place)))
#define __atomic_compare_exchange_n(place, expected, wanted, ...) \
    __atomic_compare_exchange(place, expected, (__typeof_unqual__(*(place))[]){wanted}, __VA_ARGS__)

#define __atomic_test_and_set(place, order) \
    ((_Bool)__atomic_exchange_n((volatile char *)(place), 1, order))
#define __atomic_clear(place, order) __atomic_store_n((volatile char *)(place), 0, order)
#define __atomic_thread_fence(order) ((void)(order))
#define __atomic_signal_fence(order) ((void)(order))
#define __atomic_always_lock_free(size, place) ((_Bool)((size) <= 8 && !((size) & ((size)-1))))
#define __atomic_is_lock_free(size, place) __atomic_always_lock_free(size, place)

#define __sync_fetch_and_add(p, n, ...) __atomic_fetch_add(p, n, 0)
#define __sync_fetch_and_sub(p, n, ...) __atomic_fetch_sub(p, n, 0)
#define __sync_fetch_and_and(p, n, ...) __atomic_fetch_and(p, n, 0)
#define __sync_fetch_and_or(p, n, ...) __atomic_fetch_or(p, n, 0)
#define __sync_fetch_and_xor(p, n, ...) __atomic_fetch_xor(p, n, 0)
#define __sync_fetch_and_nand(p, n, ...) __atomic_fetch_nand(p, n, 0)
#define __sync_add_and_fetch(p, n, ...) __atomic_add_fetch(p, n, 0)
#define __sync_sub_and_fetch(p, n, ...) __atomic_sub_fetch(p, n, 0)
#define __sync_and_and_fetch(p, n, ...) __atomic_and_fetch(p, n, 0)
#define __sync_or_and_fetch(p, n, ...) __atomic_or_fetch(p, n, 0)
#define __sync_xor_and_fetch(p, n, ...) __atomic_xor_fetch(p, n, 0)
#define __sync_nand_and_fetch(p, n, ...) __atomic_nand_fetch(p, n, 0)
#define __sync_bool_compare_and_swap(place, expected, wanted, ...) \
    __atomic_compare_exchange_n(place, (__typeof_unqual__(*(place))[]){expected}, wanted, 0, 0, 0)
#define __sync_val_compare_and_swap(place, expected, wanted, ...) \
    __extension__({ \
        __typeof_unqual__(*(place)) __seen = (expected); \
        __atomic_compare_exchange_n(place, &__seen, wanted, 0, 0, 0); \
        __seen; \
    })
#define __sync_lock_test_and_set(place, value, ...) __atomic_exchange_n(place, value, 0)
#define __sync_lock_release(place, ...) __atomic_store_n(place, 0, 0)
#define __sync_synchronize() ((void)0)
