/* A module's memory, as a whole. It is a block of the heap, and may move when it grows. */
#include <settings.h>
#include <string.h>
#include <wasm/wasm.h>

enum { PAGE_BITS = 16 };

void *__wasm_bytes(unsigned offset, unsigned count) {
    return are_within(offset, count, __builtin_arena_size()) ? __builtin_arena_start() + offset
                                                             : NULL;
}

static inline byte *checked(unsigned offset, unsigned count) {
    if (!are_within(offset, count, __builtin_arena_size())) __wasm_outside_memory();
    return __builtin_arena_start() + offset;
}

/* In its caller, an access could come to stand between the two changes. */
__attribute__((noinline)) int __wasm_grow_memory(unsigned more, unsigned most) {
    unsigned size = __builtin_arena_size(), pages = size >> PAGE_BITS;
    if (!more) return pages;
    if (!are_within(pages, more, most) || more > TRACK_BYTES >> PAGE_BITS) return -1;
    unsigned larger = size + (more << PAGE_BITS);
    byte *start = __grow_block(__builtin_arena_start(), size, larger);
    if (!start) return -1;
    __builtin_set_arena_start(start);
    __builtin_set_arena_size(larger);
    return pages;
}

/* A move downwards goes by words, and so it serves wherever it can. */
void __wasm_copy_memory(unsigned to, unsigned from, unsigned count) {
    byte *target = checked(to, count), *source = checked(from, count);
    if (to - from >= count) memcpy(target, source, count);
    else memmove(target, source, count);
}

void __wasm_fill_memory(unsigned to, int c, unsigned count) {
    memset(checked(to, count), c, count);
}

void __wasm_init_memory(unsigned to, unsigned from, unsigned count, const byte *data,
                        unsigned size) {
    if (!are_within(from, count, size)) __wasm_outside_memory();
    memcpy(checked(to, count), data + from, count);
}
