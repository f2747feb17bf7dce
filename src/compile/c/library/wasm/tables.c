/* A module's tables. A reference is null, or the address of a function's record. */
#include <stdlib.h>
#include <string.h>
#include <wasm/wasm.h>

typedef const struct {
    /* Equal types have one number. */
    unsigned type;
    Hook code;
} * Reference;

typedef struct {
    Reference *entries;
    unsigned size, most;
    /* The first entries are not the heap's, and have no room to grow. */
    unsigned room;
} Table;

Hook __wasm_callee(unsigned index, unsigned type, const Table *table) {
    if (index >= table->size) __builtin_fault("undefined element: out of bounds table access");
    Reference callee = table->entries[index];
    if (!callee) __builtin_fault("uninitialized element");
    if (callee->type != type) __builtin_fault("indirect call type mismatch");
    return callee->code;
}

static Reference *checked(const Table *table, unsigned first, unsigned count) {
    if (!are_within(first, count, table->size)) __wasm_outside_table();
    return table->entries + first;
}

Reference __wasm_get_entry(unsigned index, const Table *table) { return *checked(table, index, 1); }

void __wasm_set_entry(unsigned index, Reference value, const Table *table) {
    *checked(table, index, 1) = value;
}

unsigned __wasm_table_size(const Table *table) { return table->size; }

void __wasm_fill_table(unsigned first, Reference value, unsigned count, const Table *table) {
    for (Reference *entry = checked(table, first, count); count; count--) *entry++ = value;
}

int __wasm_grow_table(Reference value, unsigned more, Table *table) {
    unsigned size = table->size, larger = size + more;
    if (!are_within(size, more, table->most)) return -1;
    if (more && larger > table->room) {
        unsigned room = larger + size / 2;
        Reference *entries = malloc(room * sizeof *entries);
        if (!entries) return -1;
        memcpy(entries, table->entries, size * sizeof *entries);
        if (table->room) free(table->entries);
        table->entries = entries;
        table->room = room;
    }
    table->size = larger;
    __wasm_fill_table(size, value, more, table);
    return size;
}

void __wasm_copy_table(unsigned to, unsigned from, unsigned count, Table *target, Table *source) {
    memmove(checked(target, to, count), checked(source, from, count), count * sizeof(Reference));
}

void __wasm_init_table(unsigned to, unsigned from, unsigned count, const Reference *elements,
                       unsigned size, const Table *table) {
    if (!are_within(from, count, size)) __wasm_outside_table();
    memcpy(checked(table, to, count), elements + from, count * sizeof *elements);
}
