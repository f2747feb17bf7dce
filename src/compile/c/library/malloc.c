/* The heap is a row of blocks, each after a word with its size, which is odd while it is free.

   Other engines take longer the higher an address is, so freed blocks are used first. They wait in
   lists by size, and are joined with their neighbours only when that is worth a walk over all. */
#include <internal.h>
#include <settings.h>
#include <stdlib.h>
#include <string.h>

#define SIZE(block) (((unsigned *)(block))[-1])
/* For a debugger, the top bits of that word tell how much of a block in use was not asked for. */
#define SPARE_SHIFT 29
#define BARE_SIZE(block) (IS_DEBUGGED ? SIZE(block) & ((1u << SPARE_SHIFT) - 1) : SIZE(block))
#define NOTED(block, asked) (IS_DEBUGGED ? note_spare(block, asked) : (block))
#define NEXT(block) (*(char **)(block))
#define FIRST_BLOCK (__builtin_heap() + STEP)
#define HEAP_END (FIRST_BLOCK + heap_size)

/* A list for each small size, and then one for each power of two. */
enum { STEP = 8, SIZE_BYTES = 4, MOST_TRIES = 8 };
enum {
    LARGEST_SMALL = 248,
    FIRST_LARGE_LIST = 32,
    LARGE_LISTS = 21,
    LISTS = FIRST_LARGE_LIST + LARGE_LISTS
};
enum { ZEROS_OF_FIRST_LARGE = 23 };
static char *lists[LISTS];
static unsigned heap_size, freed_since_joining;
/* Beyond this the heap is still zero, and `calloc` need not touch it. */
static unsigned largest_heap_size;
#define TRACKS_LARGEST (IS_MODULE || __builtin_mentions("calloc"))

static char **list_for(unsigned size) {
    return lists + (size <= LARGEST_SMALL
                        ? size / STEP
                        : FIRST_LARGE_LIST + ZEROS_OF_FIRST_LARGE - __builtin_clz(size));
}

/* What the heap takes, it takes from the stack's end. */
static int resize_heap(unsigned size) {
    unsigned left = MEMORY - size;
    if (size > MEMORY || left < STACK_END - __builtin_stack()) return 0;
    if (size > HEAP_START + TRACK_BYTES - STEP - (unsigned)__builtin_heap()) return 0;
    __builtin_set_stack_limit(STACK_END - (left < STACK_BYTES ? left : STACK_BYTES));
    heap_size = size;
    if (TRACKS_LARGEST && size > largest_heap_size) largest_heap_size = size;
    return 1;
}

static void release(char *block, unsigned size) {
    char **list = list_for(size);
    SIZE(block) = size + 1;
    if (block + size == HEAP_END) {
        resize_heap(heap_size - size);
    } else {
        NEXT(block) = *list;
        *list = block;
    }
}

static void join_free_blocks(void) {
    for (int list = 0; list < LISTS; list++) lists[list] = NULL;
    freed_since_joining = 0;
    for (char *block = FIRST_BLOCK, *end; block < HEAP_END; block = end) {
        unsigned size;
        for (end = block; end < HEAP_END && (size = BARE_SIZE(end)) & 1;) end += size - 1;
        if (end == block) end += size;
        else release(block, end - block);
    }
}

static void *cut(char *block, unsigned size, unsigned wanted) {
    SIZE(block) = wanted;
    if (size > wanted) release(block + wanted, size - wanted);
    return block;
}

/* Unless it is thorough, it spares the small blocks of other sizes, and tries few in each list. */
static char *reuse(unsigned size, int is_thorough) {
    for (char **list = list_for(size); list < lists + LISTS; list++) {
        int tries = MOST_TRIES;
        for (char **link = list, *block; (block = *link) && (is_thorough || tries--);
             link = (char **)block) {
            if (SIZE(block) < size) continue;
            *link = NEXT(block);
            return cut(block, SIZE(block) - 1, size);
        }
        if (!is_thorough && list < lists + FIRST_LARGE_LIST) list = lists + FIRST_LARGE_LIST - 1;
    }
    return NULL;
}

/* With the size word. */
static unsigned block_size(size_t size) {
    return ((size > TRACK_BYTES ? TRACK_BYTES : size) + (SIZE_BYTES + STEP - 1)) & -STEP;
}

static void *note_spare(char *block, size_t asked) {
    SIZE(block) |= (SIZE(block) - SIZE_BYTES - asked) << SPARE_SHIFT;
    return block;
}

WEAK void *malloc(size_t asked) {
    unsigned size = block_size(asked);
    for (int is_thorough = 0;; is_thorough = 1) {
        char *block = reuse(size, is_thorough);
        if (block) return NOTED(block, asked);
        block = HEAP_END;
        if (freed_since_joining <= heap_size / 2 && resize_heap(heap_size + size))
            return NOTED(cut(block, size, size), asked);
        if (is_thorough) break;
        if (freed_since_joining) join_free_blocks();
    }
    errno = ENOMEM;
    return NULL;
}

static unsigned size_in_use(char *block) {
    if (block < FIRST_BLOCK || block >= HEAP_END || (SIZE(block) | (unsigned)block) & (STEP - 1) ||
        !SIZE(block))
        __builtin_fault("a block was freed twice, or did not come from malloc");
    return BARE_SIZE(block);
}

WEAK void free(void *block) {
    if (!block) return;
    unsigned size = size_in_use(block);
    freed_since_joining += size;
    release(block, size);
}

WEAK void *calloc(size_t count, size_t size) {
    char *unused = FIRST_BLOCK + largest_heap_size;
    char *block = malloc(HIGH((u64)count * size) ? -1 : count * size);
    size *= count;
    /* The block may also come from a program's own malloc. */
    if (TRACKS_LARGEST && block < HEAP_END && block + size > unused)
        size = block < unused ? unused - block : 0;
    return block ? memset(block, 0, size) : NULL;
}

WEAK void *realloc(void *block, size_t size) {
    if (!block) return malloc(size);
    if (!size) return free(block), NULL;
    unsigned old = size_in_use(block), wanted = block_size(size);
    if (wanted <= old) {
        freed_since_joining += old - wanted;
        return NOTED(cut(block, old, wanted), size);
    }
    if ((char *)block + old == HEAP_END && resize_heap(heap_size + wanted - old))
        return NOTED(cut(block, wanted, wanted), size);
    void *larger = malloc(size);
    if (larger) {
        memcpy(larger, block, old - SIZE_BYTES);
        free(block);
    }
    return larger;
}

WEAK void *aligned_alloc(size_t alignment, size_t size) {
    char *block = malloc(size > TRACK_BYTES ? size : size + alignment);
    unsigned skipped = -(unsigned)block & (alignment - 1);
    if (!skipped) return block;
    SIZE(block + skipped) = SIZE(block) - skipped;
    release(block, skipped);
    return block + skipped;
}

WEAK int posix_memalign(void **block, size_t alignment, size_t size) {
    if (alignment < sizeof(void *) || alignment & (alignment - 1)) return EINVAL;
    void *found = aligned_alloc(alignment, size);
    if (!found) return ENOMEM;
    *block = found;
    return 0;
}

/* What lies before it is free, and the first `malloc` finds that by joining. */
void __take_block(void *block, size_t size) {
    SIZE(FIRST_BLOCK) = (char *)block - FIRST_BLOCK + 1;
    SIZE(block) = size = block_size(size);
    freed_since_joining = largest_heap_size = heap_size = (char *)block + size - FIRST_BLOCK;
}

void *__grow_block(void *block, size_t old_size, size_t size) {
    char *unused = FIRST_BLOCK + largest_heap_size, *grown = realloc(block, size);
    if (!grown) return NULL;
    char *start = grown + old_size, *end = grown + size < unused ? grown + size : unused;
    if (start < end) memset(start, 0, end - start);
    return grown;
}
