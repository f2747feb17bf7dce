/* The heap is a row of blocks, each after a word with its size, which is odd while it is free.

   The way to an address is as long as the address is high, so freed blocks are used first. They wait
   in lists by size, and are joined with their neighbours only when that is worth a walk over all. */

#define SIZE(block) (((unsigned *)(block))[-1])
#define NEXT(block) (*(char **)(block))

/* A list for each size up to 64 bytes, and the first for all larger blocks. */
static char *__free_lists[9];
#define LIST(size) (&__free_lists[(size) <= 64 ? (size) / 8 : 0])

static unsigned __heap_size, __freed_since_joining;

#define FIRST_BLOCK ((char *)__builtin_heap() + 8)
#define HEAP_END (FIRST_BLOCK + __heap_size)

static byte __grow_heap(unsigned size)
{
    if (size > __stack_end - __stack_top) return 0;
    __stack_end -= size;
    __heap_size += size;
    return 1;
}

static void __release(char *block, unsigned size)
{
    char **list = LIST(size);
    if (block + size == HEAP_END) {
        __stack_end += size;
        __heap_size -= size;
    } else {
        SIZE(block) = size + 1;
        NEXT(block) = *list;
        *list = block;
    }
}

static void __join_free_blocks(void)
{
    memset(__free_lists, 0, sizeof __free_lists);
    __freed_since_joining = 0;
    for (char *block = FIRST_BLOCK, *end; block < HEAP_END; block = end) {
        unsigned size;
        for (end = block; end < HEAP_END && (size = SIZE(end)) & 1;) end += size - 1;
        if (end == block) end += size;
        else __release(block, end - block);
    }
}

static char *__reuse(char **link, unsigned size)
{
    for (char *block; (block = *link); link = (char **)block) {
        unsigned found = SIZE(block) - 1;
        if (found < size) continue;
        *link = NEXT(block);
        if (found > size) __release(block + size, found - size);
        return block;
    }
    return NULL;
}

/* With the size word, in steps of eight. */
static unsigned __block_size(size_t size) { return size > MEMORY ? MEMORY + 8 : (size + 11) / 8 * 8; }

void *malloc(size_t size)
{
    char *block;
    size = __block_size(size);
    for (;; __join_free_blocks()) {
        if (size <= 64 && (block = __reuse(LIST(size), size))) break;
        if ((block = __reuse(__free_lists, size))) break;
        block = HEAP_END;
        if (__freed_since_joining <= __heap_size / 2 && __grow_heap(size)) break;
        if (__freed_since_joining) continue;
        for (unsigned larger = size; larger <= 64; larger += 8)
            if ((block = __reuse(LIST(larger), size))) goto found;
        errno = ENOMEM;
        return NULL;
    }
found:
    SIZE(block) = size;
    return block;
}

void free(void *block)
{
    unsigned size;
    if (!block) return;
    size = SIZE(block);
    if (size & 1 || (char *)block >= HEAP_END) __builtin_fault("a block was freed twice, or did not come from malloc");
    __freed_since_joining += size;
    __release(block, size);
}

void *calloc(size_t count, size_t size)
{
    void *block = malloc(size && count > MEMORY / size ? -1 : count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void *realloc(void *block, size_t size)
{
    unsigned old, wanted = __block_size(size);
    void *larger;
    if (!block) return malloc(size);
    if (!size) return free(block), NULL;
    old = SIZE(block);
    if (wanted <= old) return block;
    if ((char *)block + old == HEAP_END && __grow_heap(wanted - old)) {
        SIZE(block) = wanted;
        return block;
    }
    if ((larger = malloc(size))) {
        memcpy(larger, block, old - 4);
        free(block);
    }
    return larger;
}
