/* The run-time library of a WebAssembly module. Its memory is the computer's arena. */
#pragma once
#include <internal.h>

/* The address of so many bytes of the module's memory, or NULL unless all are within it. */
void *__wasm_bytes(unsigned offset, unsigned count);

/* Whether so many things from `first` on are among `size`. */
static inline int are_within(unsigned first, unsigned count, unsigned size) {
    return count <= size && first <= size - count;
}

/* Each of these traps has its text once. */
_Noreturn void __wasm_outside_memory(void);
_Noreturn void __wasm_outside_table(void);
_Noreturn void __wasm_zero_divisor(void);
_Noreturn void __wasm_overflow(void);
